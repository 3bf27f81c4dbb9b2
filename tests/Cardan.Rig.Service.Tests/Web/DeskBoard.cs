using System.Diagnostics;
using System.Text;

namespace Cardan.Rig.Service.Tests.Web;

/// <summary>
/// A bench as it stands on a desk, behind a board like our sketch's: opening its port restarts it, and both counts start from zero.
/// The output's encoder counts backwards and runs out of true.
/// </summary>
internal sealed class DeskBoard : IDisposable
{
    public const int InputCounts = 8000;
    public const int OutputCounts = 16384;
    public const double RunOutRad = 3e-3;

    private const double RowSeconds = 1e-3;
    private const double MotorLagSeconds = 0.15;

    private readonly Thread _thread;
    private readonly Lock _lock = new();
    private volatile bool _unplugged;
    private double _phi = 0.8;
    private double _omega;
    private double _toTurn;
    private double _rpm;
    private double _angleDeg;

    public DeskBoard(string path)
    {
        Port = new(path);
        _thread = new(Print) { IsBackground = true };
        _thread.Start();
    }

    public PseudoTerminal Port { get; }

    public int Restarts { get; private set; }

    public void Drive(double rpm)
    {
        lock (_lock)
        {
            _rpm = rpm;
        }
    }

    /// <summary>Stops the motor first.</summary>
    public void Bend(double angleDeg)
    {
        Drive(0);
        Wait.Until("the shaft to stop", () => Math.Abs(Volatile.Read(ref _omega)) < 1e-3);
        Volatile.Write(ref _angleDeg, angleDeg);
    }

    /// <summary>Forward, at a third of a turn a second.</summary>
    public void TurnByHand(double radians)
    {
        lock (_lock)
        {
            _toTurn = radians;
        }

        Wait.Until("the hand to stop", () => Volatile.Read(ref _toTurn) == 0);
    }

    public void TurnToZero() => TurnByHand(Math.Tau - _phi % Math.Tau);

    public void Dispose()
    {
        _unplugged = true;
        _thread.Join();
        Port.Dispose();
    }

    private (long Input, long Output) Counts()
    {
        var theta = VectorDriveline.OutputAngle(_phi, [new TrueJoint(Volatile.Read(ref _angleDeg))]);
        var reading = theta + RunOutRad * Math.Sin(theta + 1);
        return ((long)Math.Floor(_phi * InputCounts / Math.Tau), (long)Math.Floor(-reading * OutputCounts / Math.Tau));
    }

    private void Step()
    {
        lock (_lock)
        {
            var byHand = Math.Min(_toTurn, Math.Tau / 3 * RowSeconds);
            _toTurn -= byHand;
            _omega += (_rpm * Math.PI / 30 - _omega) * RowSeconds / MotorLagSeconds;
            _phi += byHand + _omega * RowSeconds;
        }
    }

    private void Print()
    {
        var clock = Stopwatch.StartNew();
        (long Row, long Input, long Output)? start = null;
        for (long row = 0; !_unplugged; Thread.Sleep(4))
        {
            if (!Port.IsOpen)
            {
                start = null;
            }
            else if (start is null)
            {
                start = (row, Counts().Input, Counts().Output);
                Restarts++;
            }

            var lines = new StringBuilder();
            for (; row * RowSeconds < clock.Elapsed.TotalSeconds; row++)
            {
                Step();
                if (start is { } zero && Counts() is var now)
                {
                    lines.Append(
                        FormattableString.Invariant($"{1000 * (row - zero.Row)},{now.Input - zero.Input},{now.Output - zero.Output}\r\n"));
                }
            }

            Port.SendIfOpen(() => Encoding.ASCII.GetBytes(lines.ToString()));
        }
    }
}
