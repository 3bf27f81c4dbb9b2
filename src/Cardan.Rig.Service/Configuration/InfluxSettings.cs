using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text;

namespace Cardan.Rig.Service.Configuration;

/// <summary>The <c>Influx</c> section of the configuration.</summary>
internal sealed record InfluxSettings : IValidatableObject
{
    internal const string NotConfigured = "No InfluxDB is configured. Set Influx.Url in the configuration.";

    [Description("The server's address, such as http://127.0.0.1:8086. Left out, nothing is sent.")]
    public string? Url { get; init; }

    [Description("The server's major version: 1, 2 or 3.")]
    [Range(1, 3)]
    public int Version { get; init; } = 1;

    [Description("Versions 1 and 3: the database, which is created if it is missing. Default: cardan.")]
    public string? Database { get; init; }

    [Description("Version 1: the retention policy. Left out, the database's default.")]
    public string? RetentionPolicy { get; init; }

    [Description("Version 1: the user, where the server asks for one.")]
    public string? User { get; init; }

    [Description("Version 1: the user's password. Better given as CARDAN_Influx__Password.")]
    [PasswordPropertyText]
    public string? Password { get; init; }

    [Description("Version 2: the organisation.")]
    public string? Org { get; init; }

    [Description("Version 2: the bucket, which must exist. Default: cardan.")]
    public string? Bucket { get; init; }

    [Description("Versions 2 and 3: a token that may write. Better given as CARDAN_Influx__Token.")]
    [PasswordPropertyText]
    public string? Token { get; init; }

    [Description("The most cardan_sample points in a second. 0 sends only revolutions and events.")]
    [Range(0.0, 100_000.0)]
    public double SampleRateHz { get; init; } = 1000;

    // Derived values are not public, so that neither binding nor the schema takes them for keys.
    internal bool Enabled => !string.IsNullOrWhiteSpace(Url);

    /// <summary>The database or bucket.</summary>
    internal string Target => (Version == 2 ? Bucket : Database) ?? "cardan";

    /// <summary>The URL with no user-info and no closing slash, fit to show. Null if there is no usable one.</summary>
    internal string? Address =>
        ParsedUrl?.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/');

    /// <summary>The user and password, from their keys or else from the URL.</summary>
    internal (string User, string Password)? Login
    {
        get
        {
            var inUrl = (ParsedUrl?.UserInfo ?? "").Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
            var user = string.IsNullOrEmpty(User) ? inUrl[0] : User;
            return user is "" ? null : (user, Password ?? inUrl.ElementAtOrDefault(1) ?? "");
        }
    }

    internal string? BasicCredentials =>
        Login is var (user, password) ? Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}")) : null;

    private Uri? ParsedUrl =>
        Uri.TryCreate(Url?.Trim(), UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", Query: "", Fragment: "" }
        && !url.AbsolutePath.Contains('@', StringComparison.Ordinal)
            ? url
            : null;

    public override string ToString() => Enabled ? $"InfluxDB {Version} at {Address}" : "no InfluxDB";

    /// <summary>No message repeats the URL or a credential, since either may hold a secret.</summary>
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        Faults().Where(fault => fault.Found).Take(1).Select(fault => new ValidationResult(fault.Text, [fault.Key]));

    private IEnumerable<(bool Found, string Key, string Text)> Faults()
    {
        if (!Enabled)
        {
            yield return ((Database ?? Bucket ?? Org) is not null, nameof(Url), "Give the server's address, or leave Influx out.");
            yield break;
        }

        yield return (ParsedUrl is null, nameof(Url), "Write it like http://127.0.0.1:8086, with no credentials, ? or # in it.");
        (string Key, string? Value, int[] Versions)[] keys =
        [
            (nameof(Database), Database, [1, 3]), (nameof(RetentionPolicy), RetentionPolicy, [1]), (nameof(User), User, [1]),
            (nameof(Password), Password, [1]), (nameof(Org), Org, [2]), (nameof(Bucket), Bucket, [2]), (nameof(Token), Token, [2, 3]),
        ];
        foreach (var (key, value, versions) in keys.Where(key => !string.IsNullOrEmpty(key.Value)))
        {
            yield return (!versions.Contains(Version), key,
                $"It is for version {string.Join(" or ", versions)}, but Version is {Version}.");
            yield return (value!.Trim().Any(char.IsControl), key, "It has a control character in it.");
        }

        yield return (string.IsNullOrWhiteSpace(Target), Version == 2 ? nameof(Bucket) : nameof(Database), "Give a name, or leave it out.");
        yield return (Version != 1 && Login is not null, nameof(Url), $"It has a user in it, but version {Version} takes a Token.");
        yield return (!string.IsNullOrEmpty(Password) && Login is null, nameof(User), "A password needs a user.");
        yield return (Version == 2 && string.IsNullOrWhiteSpace(Org), nameof(Org), "Version 2 needs the organisation.");
        yield return (Token is not null && !Token.Trim().All(char.IsAscii), nameof(Token), "It has a character that no token has.");
    }
}
