using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Timing;

/// <summary>
/// Takes the input angle at the instant when the output was really read, where one device reads the two in turn. The input is the
/// one interpolated because it is the smooth one.
/// </summary>
/// <param name="delay">How much older the output's reading is than the input's, in s.</param>
internal sealed class InputDelay(int width, double delay, IRowStage next) : IRowStage
{
    // Interpolation reaches three rows to each side.
    private const int Reach = 3;

    private readonly RowQueue _rows = new(width);
    private readonly RowQueue _shifted = new(width);
    private int _done;

    public void Add(Rows rows)
    {
        _rows.Append(rows);
        if (_rows.Count > Reach)
        {
            Release(_rows[BenchColumn.Time][^(Reach + 1)]);
        }
    }

    public void End(Break cause)
    {
        if (_rows.Count > 1)
        {
            Release(_rows[BenchColumn.Time][^1]);
        }

        _rows.Drop(_rows.Count);
        _done = 0;
        next.End(cause);
    }

    /// <summary>Gives out the rows whose output was read between the first input reading and a time.</summary>
    private void Release(double until)
    {
        var time = _rows[BenchColumn.Time];
        _done = Math.Max(_done, _rows.CountBelow(BenchColumn.Time, time[0] + delay));
        var end = _rows.CountBelow(BenchColumn.Time, until + delay);
        if (end <= _done)
        {
            return;
        }

        _shifted.Append(_rows.All.Slice(_done, end - _done));
        var input = new Curve(time, _rows[BenchColumn.Input]);
        for (var i = 0; i < _shifted.Count; i++)
        {
            _shifted[BenchColumn.Input][i] = input.At(time[_done + i] - delay);
        }

        var spare = Math.Clamp(_rows.CountBelow(BenchColumn.Time, time[end - 1] - delay) - Reach - 1, 0, end - 1);
        _done = end - spare;
        _rows.Drop(spare);
        next.Add(_shifted.All);
        _shifted.Drop(_shifted.Count);
    }
}
