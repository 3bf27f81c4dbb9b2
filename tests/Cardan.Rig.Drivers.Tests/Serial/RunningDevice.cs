using System.Collections.Concurrent;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Serial;

namespace Cardan.Rig.Drivers.Tests.Serial;

/// <summary>A device being read on its own thread, and all that it has published.</summary>
internal sealed class RunningDevice : ISampleSink, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly List<Row> _unflushed = [];
    private readonly ConcurrentQueue<Row> _rows = new();
    private readonly ConcurrentQueue<string> _events = new();
    private readonly SerialDevice _device;
    private readonly Task _reading;

    public RunningDevice(DeviceSettings settings, long countsPerRev = 16384)
        : this(DeviceFactory.CreateSerial(settings, _ => new(countsPerRev)))
    {
    }

    public RunningDevice(SerialDevice device)
    {
        _device = device;
        _reading = Task.Factory.StartNew(() => device.Run(this, _stop.Token), TaskCreationOptions.LongRunning);
    }

    public DeviceHealth Health => _device.Health;

    public IReadOnlyList<Source> Sources => _device.Sources;

    /// <summary>The reason for each outage, and "restored" for each end of one.</summary>
    public string[] Events => [.. _events];

    public Row[] Rows(int source = 0) => [.. _rows.Where(row => row.Source == source)];

    /// <summary>A source's rows, once there are at least this many.</summary>
    public Row[] WaitForRows(int count, int source = 0)
    {
        Until($"{count} rows", () => Rows(source).Length >= count);
        return Rows(source);
    }

    public RunningDevice WaitConnected()
    {
        Until("the connection", () => Health.Connected);
        return this;
    }

    public void WaitForProblem(string words) =>
        Until($"'{words}'", () => Health.Problem?.Contains(words, StringComparison.Ordinal) == true);

    public void Until(string what, Func<bool> holds) =>
        Wait.Until(what, () => holds() || (_reading.IsFaulted ? throw _reading.Exception : false), seconds: 40);

    /// <summary>A raw value in its channel's unit.</summary>
    public double Scaled(Row row, int channel = 0) =>
        row.Values[channel] * Sources[row.Source].Channels[channel].Scale + Sources[row.Source].Channels[channel].Offset;

    public void Dispose()
    {
        _stop.Cancel();
        Assert.True(_reading.Wait(TimeSpan.FromSeconds(20)), "The device did not stop.");
    }

    void ISampleSink.Add(int source, long tick, long arrival, ReadOnlySpan<double> values) =>
        _unflushed.Add(new(source, tick, arrival, values.ToArray()));

    void ISampleSink.Flush()
    {
        _unflushed.ForEach(_rows.Enqueue);
        _unflushed.Clear();
    }

    void ISampleSink.Lost(string reason) => _events.Enqueue(reason);

    void ISampleSink.Restored() => _events.Enqueue("restored");

    internal sealed record Row(int Source, long Tick, long Arrival, double[] Values)
    {
        public double Value => Values[0];
    }
}
