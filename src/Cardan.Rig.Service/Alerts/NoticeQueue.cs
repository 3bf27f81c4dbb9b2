using Cardan.Rig.Service.Acquisition;

namespace Cardan.Rig.Service.Alerts;

/// <summary>
/// The notices that wait to be sent, and their rate limit. Each kind has an allowance of its own, so a flood of gaps cannot hold
/// back an alarm. What passes it is merged into one message, and so is counted and never just dropped. Thread-safe.
/// </summary>
internal sealed class NoticeQueue(TimeProvider time)
{
    /// <summary>Every alarm may be raised at once, twice over.</summary>
    public const int Burst = 10;

    /// <summary>After a burst, one of a kind in this time.</summary>
    public static readonly TimeSpan Interval = TimeSpan.FromMinutes(1);

    private readonly Lock _lock = new();
    private readonly List<(Notice Notice, int Merged)> _waiting = [];

    // For each kind, when its allowance will be whole again.
    private readonly Dictionary<string, TimeSpan> _restoredAt = [];
    private readonly long _start = time.GetTimestamp();

    public int Count
    {
        get
        {
            lock (_lock)
            {
                return _waiting.Count;
            }
        }
    }

    private TimeSpan Now => time.GetElapsedTime(_start);

    public void Add(Notice notice)
    {
        lock (_lock)
        {
            var merged = 0;
            if (_waiting.Count(each => each.Notice.Kind == notice.Kind) >= Math.Max(1, Allowance(notice.Kind)))
            {
                var last = _waiting.FindLastIndex(each => each.Notice.Kind == notice.Kind);
                merged = _waiting[last].Merged + 1;
                _waiting.RemoveAt(last);
            }

            _waiting.Add((notice, merged));
        }
    }

    /// <summary>The oldest that may be sent now, or null.</summary>
    public Notice? Take()
    {
        lock (_lock)
        {
            var next = _waiting.FindIndex(each => Allowance(each.Notice.Kind) > 0);
            if (next < 0)
            {
                return null;
            }

            var (notice, merged) = _waiting[next];
            _waiting.RemoveAt(next);
            _restoredAt[notice.Kind] = Now + Owing(notice.Kind) + Interval;
            return merged == 0 ? notice : notice with { Text = $"{notice.Text} {merged} more of this kind came before it." };
        }
    }

    private TimeSpan Owing(string kind) => _restoredAt.GetValueOrDefault(kind) - Now is { Ticks: > 0 } owing ? owing : TimeSpan.Zero;

    private int Allowance(string kind) => Burst - (int)Math.Ceiling(Owing(kind) / Interval);
}
