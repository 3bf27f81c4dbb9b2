using System.Text;
using Cardan.Rig.Drivers.Serial;
using Cardan.Rig.Drivers.Text;
using Cardan.Rig.Drivers.WitMotion;

namespace Cardan.Rig.Drivers.Probing;

/// <summary>Finds out what a port gives. It sends nothing unless it is told a protocol that must ask.</summary>
internal static class PortProbe
{
    private const int ShownLines = 3;
    private const int ShownCharacters = 100;
    private const double FullLine = 0.85;

    private static readonly int[] Bauds =
        [115200, 1_000_000, 921600, 500_000, 230400, 57600, 9600, 2_000_000, 460800, 250_000, 38400, 19200];

    /// <param name="device">With no baud rate, a device that sends unasked is tried at the usual ones.</param>
    /// <param name="open">Stands in for the system's driver while listening.</param>
    /// <exception cref="PortException">Nothing usable arrives. The message names the cause and the remedy.</exception>
    public static ProbeReport Run(DeviceSettings device, double seconds, Func<LineSettings, SerialLink>? open = null)
    {
        device = device with { Port = DeviceFactory.Line(device).Port };
        if (device.Protocol != Protocol.Text)
        {
            return Drive(device, seconds);
        }

        int[] bauds = device.Baud is { } given ? [given] : Bauds;
        List<int> refused = [];
        foreach (var baud in bauds)
        {
            Capture capture;
            try
            {
                using var link = (open ?? SerialLink.Open)(DeviceFactory.Line(device with { Baud = baud }));
                capture = Capture.Take(link, seconds, bytes => IsText(bytes) || IsWitMotion(bytes));
            }
            catch (PortException error) when (error.MayBeBaud && refused.Count + 1 < bauds.Length)
            {
                refused.Add(baud);
                continue;
            }

            if (capture.Length == 0 && baud == bauds.Except(refused).First())
            {
                throw new PortException($"Nothing arrives on {device.Port}. Check the device's power and wiring, and turn the shaft. "
                    + "A sensor that must be asked needs --protocol qsb, e201, amt21 or modbus.");
            }

            var latest = capture.Latest();
            if (IsWitMotion(latest))
            {
                return Drive(device with { Protocol = Protocol.Witmotion, Baud = baud, Columns = ["angle1_deg"] }, seconds);
            }

            if (IsText(latest))
            {
                return Decode(device with { Baud = baud }, capture);
            }
        }

        var untried = refused is [] ? "" : $" The adapter refuses {string.Join(", ", refused.Order())} baud.";
        throw new PortException(device.Baud is null
            ? $"What arrives on {device.Port} is unreadable at every usual baud rate. " +
                $"Give the device's own with --baud, and check --protocol.{untried}"
            : $"What arrives on {device.Port} is unreadable at {device.Baud} baud. Leave --baud out to have the usual baud rates tried.");
    }

    /// <summary>What a sensor most likely gives. Null for text, whose columns are guessed from its lines.</summary>
    public static string[]? DefaultColumns(string? protocol, string? preset) => (preset ?? protocol)?.ToLowerInvariant() switch
    {
        null or "text" => null,
        "witmotion" or "witmotion-precise" => ["angle1_deg"],
        "dyn200" => ["torque_nm"],
        _ => ["input"],
    };

    private static bool IsText(byte[] bytes) => TextProtocol.LooksLikeText(bytes) && bytes.AsSpan().ContainsAny("\r\n"u8)
        && bytes.AsSpan().ContainsAnyInRange((byte)'0', (byte)'9');

    private static bool IsWitMotion(byte[] bytes)
    {
        var (decoder, angles) = (new WitMotionDecoder(Axis.Roll), 0);
        for (ReadOnlySpan<byte> rest = bytes; decoder.TryRead(ref rest, out _);)
        {
            angles++;
        }

        return angles >= 2;
    }

    private static ProbeReport Drive(DeviceSettings settings, double seconds)
    {
        var device = DeviceFactory.CreateSerial(settings, _ => null);

        // The watch starts with the first row, since the device may have to boot. One that gives none is diagnosed before this ends.
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(2.0 * device.DiagnosisTime / Duration.Second));
        var statistics = new RowStatistics(device.Sources[0])
        {
            Began = () => stop.CancelAfter(TimeSpan.FromSeconds(seconds)),
            NeverBegan = stop.Cancel,
        };
        device.Run(statistics, stop.Token);
        var problem = device.Health.Problem ?? statistics.Problem;
        var report = statistics.Rows > 0
            ? statistics.Report(settings with { Baud = device.Line.Baud }, device.Health.Rejected)
            : throw new PortException(problem ?? Diagnosis.Unanswered($"The device on {settings.Port}", device.Line));
        return problem is null ? report : report with { Warnings = [problem, .. report.Warnings] };
    }

    private static ProbeReport Decode(DeviceSettings device, Capture capture)
    {
        var lines = capture.Lines().ToList();
        string Shown((byte[] Text, long) line) => Encoding.UTF8.GetString(line.Text.AsSpan(0, Math.Min(line.Text.Length, ShownCharacters)));
        PortException NoRows(string why) => new($"{device.Port} sends text such as '{Shown(lines.LastOrDefault(([], 0)))}', {why}");

        var guess = device.Columns is { } given
            ? new(given, Guessed: false)
            : ColumnGuess.Of(lines) ?? throw NoRows("and no rows of numbers.");
        var layout = ColumnLayout.Parse(guess.Names);
        var statistics = new RowStatistics(layout.ToSource(device.Port!));
        var decoder = new TextDecoder(layout, statistics);
        foreach (var (bytes, arrival) in capture.Reads)
        {
            decoder.Feed(bytes, arrival);
        }

        var parser = new RowParser(layout);
        var report = statistics.Rows > 0
            ? statistics.Report(device with { Columns = guess.Names }, decoder.Rejected)
            : throw NoRows($"which does not fit the columns {string.Join(',', guess.Names)}.");
        return report with
        {
            Lines = [.. lines.TakeLast(ShownLines).Select(Shown)],
            RejectedLines = [.. lines.Where(line => parser.Parse(line.Text) == LineKind.Rejected).Take(ShownLines).Select(Shown)],
            Warnings = [.. Warnings(guess, layout, capture), .. report.Warnings],
        };
    }

    private static IEnumerable<string> Warnings(ColumnGuess guess, ColumnLayout layout, Capture capture)
    {
        if (guess.Guessed)
        {
            yield return "The shafts are named by their place in the line. Check which is the input, and the unit; " +
                "--columns gives other names.";
        }

        if (layout.Time is null)
        {
            yield return "No field keeps pace with the clock, so rows will be timed by their arrival, which blurs ω and ε. " +
                "Print micros() first if you can.";
        }

        var span = capture.Reads[^1].Arrival - capture.Reads[0].Arrival;
        if ((double)capture.Line.WireTime(capture.Length) / span is > FullLine and < 1 / FullLine)
        {
            yield return $"The lines fill nearly all of {capture.Line.Baud} baud, and longer counts will not fit. " +
                "Raise the baud rate or lower the sampling rate.";
        }
    }
}
