using Cardan.Core.Sampling;

namespace Cardan.Rig.Drivers.Serial;

/// <summary>What the bytes received since a request amount to.</summary>
internal enum Reply
{
    /// <summary>Not exactly one reply: too few bytes, or too many.</summary>
    Missing,

    /// <summary>One whole reply that fails its check.</summary>
    Corrupt,

    /// <summary>One whole, valid reply.</summary>
    Whole,
}

/// <summary>A device that speaks only when asked. It deals in bytes; <see cref="PolledBus"/> does the timing.</summary>
internal interface IPolledUnit
{
    Source Source { get; }

    /// <summary>What to send next.</summary>
    ReadOnlySpan<byte> Request { get; }

    /// <summary>The most bytes in a reply.</summary>
    int ReplyLength { get; }

    /// <summary>How many stray bytes can be told apart from a reply.</summary>
    int ToleratedNoise => 0;

    /// <summary>Why the last whole reply was of no use, with the remedy, or null.</summary>
    string? Refusal => null;

    /// <summary>Forgets what was learned from the device, since another may have been plugged in.</summary>
    void Restart()
    {
    }

    Reply Check(ReadOnlySpan<byte> received);

    /// <summary>Takes a whole reply, and returns whether it gave a row. A unit with its own clock replaces the host's tick.</summary>
    bool Take(ReadOnlySpan<byte> reply, Span<double> values, ref long tick);
}
