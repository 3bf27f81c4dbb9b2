using System.Globalization;
using System.Text.RegularExpressions;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Influx;

/// <summary>What became of one request.</summary>
/// <param name="Status">The HTTP status, or 0 if there was no answer.</param>
/// <param name="Message">The server's words or the network's. Show them only through <see cref="Describe"/>.</param>
internal sealed partial record InfluxReply(int Status, string Message, TimeSpan? RetryAfter = null)
{
    private const int LongestMessage = 400;

    /// <summary>Every version answers 204. A 200 is some other page, such as version 2's own for a wrong path.</summary>
    public bool Stored => Status == 204;

    public bool TooLarge => Status == 413;

    /// <summary>Whether the lines may be at fault. A wrong URL or name can give these statuses too.</summary>
    public bool Rejected => Status is 400 or 413 or 422;

    /// <summary>No answer came in time, so a smaller request may fare better.</summary>
    public bool TimedOut { get; init; }

    /// <summary>The number of lines left out of a write whose other lines were stored; 0 if the server does not say.</summary>
    public int Dropped =>
        DroppedCount().Match(Message) is { Success: true } match ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : 0;

    /// <summary>
    /// A short sentence with no secret in it: a proxy's error page may repeat the credentials, and a parse error whole lines.
    /// </summary>
    public string Describe(InfluxSettings settings)
    {
        var text = LineProtocol.OneLine(Message).TrimEnd('.');
        foreach (var secret in new[] { settings.Token?.Trim(), settings.BasicCredentials, settings.Login?.Password })
        {
            text = string.IsNullOrEmpty(secret) ? text : text.Replace(secret, "***", StringComparison.Ordinal);
        }

        var words = text.Length > LongestMessage ? $": {text[..LongestMessage]}…" : text is "" ? "" : $": {text}";
        return $"{settings} {(Status == 0 ? "cannot be reached" : $"answered {Status}")}{words}.";
    }

    /// <summary>What to check when this reply holds delivery up.</summary>
    public string Remedy(InfluxSettings settings) => Status switch
    {
        0 => "Check that it is running, and Influx:Url.",
        401 or 403 when settings.Version == 1 => "Check Influx:User and Influx:Password, and that the database exists.",
        401 or 403 => "Check Influx:Token, and that it may write there.",
        500 when Message.Contains("retention policy", StringComparison.OrdinalIgnoreCase) => "Check Influx:RetentionPolicy.",
        429 => "It is busy, or the account's quota is used up. InfluxDB Cloud's free plan takes 5 MB in five minutes, "
            + "and each sample a second makes 0.1 MB of that. Lower Influx:SampleRateHz; 0 sends only revolutions and events.",
        >= 500 => "It is busy or unwell.",
        _ => $"Check Influx:Url, Influx:Version and {(settings.Version == 2 ? "Influx:Org and Influx:Bucket" : "Influx:Database")}.",
    };

    [GeneratedRegex("partial write.* dropped=([0-9]{1,9})(?:$| for database: )")]
    private static partial Regex DroppedCount();
}
