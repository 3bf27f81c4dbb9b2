using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>The mean of the rows at one angle of the input, in one direction.</summary>
/// <param name="Error">Output minus input.</param>
internal readonly record struct ArcPoint(double Angle, double Error, bool Forward, long Rows);

/// <summary>
/// Averages output minus input at each angle that was passed, for a shaft that rocks or is turned by hand. Waiting at one angle
/// then counts for no more than passing it. The directions are kept apart, since backlash lies between them.
/// </summary>
internal sealed class ArcTally(Bench bench)
{
    // A bin flattens order 2 by a ten-thousandth.
    private const int BinsInTurn = 256;

    // To each side of the first angle. A shaft that goes further has whole revolutions.
    private const int Turns = 4;

    // Rows this soon after a reversal may still be inside the play.
    private static readonly double TakingUp = Units.Radians(2);

    private (double Angle, double Error, long Rows)[] _bins = [];
    private double? _origin;
    private double _farthest;
    private int _direction;

    /// <summary>Each channel's finest step at the last row.</summary>
    public (double Input, double Output) Resolution { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Rows rows)
    {
        var input = rows[BenchColumn.Input];
        var output = rows[BenchColumn.Output];
        var time = rows[BenchColumn.Time][^1];
        Resolution = (bench.InputResolution.During(time, time), bench.OutputResolution.During(time, time));
        if (_origin is not { } origin)
        {
            _origin = _farthest = origin = input[0];
            _bins = _bins.Length > 0 ? _bins : new (double, double, long)[4 * Turns * BinsInTurn];
            Array.Clear(_bins);
            _direction = 0;
        }

        for (var i = 0; i < input.Length; i++)
        {
            var back = _direction == 0 ? Math.Abs(input[i] - _farthest) : _direction * (_farthest - input[i]);
            if (back > TakingUp)
            {
                _direction = input[i] > _farthest ? 1 : -1;
                _farthest = input[i];
            }

            // Only rows that take the shaft further are sure of their direction.
            var place = ((input[i] - origin) / Math.Tau + Turns) * BinsInTurn;
            if (_direction != 0 && back <= 0 && place is >= 0 and < 2 * Turns * BinsInTurn)
            {
                ref var bin = ref _bins[2 * (int)place + (_direction > 0 ? 1 : 0)];
                bin = (bin.Angle + input[i], bin.Error + output[i] - input[i], bin.Rows + 1);
                _farthest = input[i];
            }
        }
    }

    /// <summary>Starts again, for readings that no longer stand as they did.</summary>
    public void Clear() => _origin = null;

    public List<ArcPoint> Points() =>
    [
        .. (_origin is null ? [] : _bins).Index().Where(bin => bin.Item.Rows > 0)
            .Select(bin => new ArcPoint(bin.Item.Angle / bin.Item.Rows, bin.Item.Error / bin.Item.Rows, bin.Index % 2 == 1, bin.Item.Rows)),
    ];
}
