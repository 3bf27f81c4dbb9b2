using System.ComponentModel;
using Cardan.Core;

namespace Cardan.Rig.Service.Influx;

/// <summary>The <c>Influx</c> section of the configuration.</summary>
internal sealed record InfluxSettings
{
    private const double HighestSampleRateHz = 100_000;

    [Description("The server's address, such as http://127.0.0.1:8086. Left out, nothing is sent.")]
    public string? Url { get; init; }

    [Description("The server's major version: 1, 2 or 3.")]
    public int Version { get; init; } = 1;

    [Description("Versions 1 and 3: the database, which is created if it is missing. Default: cardan.")]
    public string? Database { get; init; }

    [Description("Version 1: the retention policy. Left out, the database's default.")]
    public string? RetentionPolicy { get; init; }

    [Description("Version 1: the user, where the server asks for one.")]
    public string? User { get; init; }

    [Description("Version 1: the user's password. Better given as CARDAN_Influx__Password.")]
    public string? Password { get; init; }

    [Description("Version 2: the organisation.")]
    public string? Org { get; init; }

    [Description("Version 2: the bucket, which must exist. Default: cardan.")]
    public string? Bucket { get; init; }

    [Description("Versions 2 and 3: a token that may write. Better given as CARDAN_Influx__Token.")]
    public string? Token { get; init; }

    [Description("The most cardan_sample points in a second. 0 sends only revolutions and events.")]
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

    private Uri? ParsedUrl =>
        Uri.TryCreate(Url?.Trim(), UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", Query: "", Fragment: "" }
        && !url.AbsolutePath.Contains('@', StringComparison.Ordinal)
            ? url
            : null;

    /// <summary>What may be stored in a run file or shown.</summary>
    public InfluxSettings WithoutSecrets() => this with { Url = Address, User = null, Password = null, Token = null };

    public override string ToString() => Enabled ? $"InfluxDB {Version} at {Address}, {Target}" : "no InfluxDB";

    /// <summary>No message repeats the URL or a credential, since either may hold a secret.</summary>
    /// <exception cref="BadInputException">A key is missing, impossible, or belongs to another version.</exception>
    public void Validate()
    {
        Require(Version is 1 or 2 or 3, nameof(Version), $"is {Version}, but must be 1, 2 or 3");
        Require(SampleRateHz is 0 or (>= 0.001 and <= HighestSampleRateHz), nameof(SampleRateHz), "must be 0, or from 0.001 to 100000");
        if (!Enabled)
        {
            Require((Database ?? Bucket ?? Org) is null, nameof(Url), "is missing: give it, or leave the whole Influx section out");
            return;
        }

        Require(
            ParsedUrl is not null,
            nameof(Url),
            "must be like http://127.0.0.1:8086, with no ? or #. Give a password as Influx:Password and a token as Influx:Token");
        Check(nameof(Database), Database, 1, 3);
        Check(nameof(RetentionPolicy), RetentionPolicy, 1);
        Check(nameof(User), User, 1);
        Check(nameof(Password), Password, 1);
        Check(nameof(Org), Org, 2);
        Check(nameof(Bucket), Bucket, 2);
        Check(nameof(Token), Token, 2, 3);
        Require(!string.IsNullOrWhiteSpace(Target), Version == 2 ? nameof(Bucket) : nameof(Database), "is empty");
        Require(Version == 1 || Login is null, nameof(Url), $"has a user in it, but version {Version} takes Influx:Token");
        Require(string.IsNullOrEmpty(Password) || Login is not null, nameof(User), "is missing, though there is a password");
        Require(Version != 2 || !string.IsNullOrWhiteSpace(Org), nameof(Org), "is needed for version 2");
        Require(Version != 2 || !string.IsNullOrWhiteSpace(Token), nameof(Token), "is needed for version 2: set CARDAN_Influx__Token");
        Require(Token is null || Token.Trim().All(char.IsAscii), nameof(Token), "has a character that no token has");
    }

    private static void Require(bool holds, string key, string fault)
    {
        if (!holds)
        {
            throw new BadInputException($"Influx:{key} {fault}.");
        }
    }

    private void Check(string key, string? value, params int[] versions)
    {
        if (!string.IsNullOrEmpty(value))
        {
            Require(versions.Contains(Version), key, $"is for version {string.Join(" or ", versions)}, but Influx:Version is {Version}");
            Require(!value.Trim().Any(char.IsControl), key, "has a control character in it");
        }
    }
}
