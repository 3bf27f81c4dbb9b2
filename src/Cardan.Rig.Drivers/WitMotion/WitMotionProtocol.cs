using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Serial;

namespace Cardan.Rig.Drivers.WitMotion;

/// <summary>A WitMotion inclinometer that streams its angles unasked. One axis is a joint's break angle.</summary>
internal sealed class WitMotionProtocol : IProtocol
{
    private const int MostFramesBetweenAngles = 15;

    private readonly WitMotionDecoder _decoder;
    private readonly AngleSensor _sensor;

    public WitMotionProtocol(string port, UnitSettings settings)
    {
        _decoder = new(settings.Axis ?? Axis.Roll);
        _sensor = new(WitMotionDecoder.CountsPerTurn, settings.OnlyChannel("angle1_deg"), settings);
        Sources = [new(port, ClockKind.None, [_sensor.Channel])];
    }

    public IReadOnlyList<Source> Sources { get; }

    public long Rejected => _decoder.Rejected;

    public void Start(Connection connection, ISampleSink rows) => _decoder.Reset();

    public void Advance(Connection connection, ISampleSink rows)
    {
        var bytes = connection.Listen();
        while (_decoder.TryRead(ref bytes, out var angle))
        {
            rows.Add(0, 0, connection.Arrival, [_sensor.NearStraight(angle)]);
        }
    }

    public string? Diagnose(int source, LineSettings line) =>
        _decoder.OtherFrames > MostFramesBetweenAngles
            ? $"The sensor on {line.Port} sends no angles. Switch its angle output on with the vendor's tool."
            : null;
}
