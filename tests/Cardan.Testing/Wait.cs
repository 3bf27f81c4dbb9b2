using System.Diagnostics;
using Xunit;

namespace Cardan.Testing;

/// <summary>Waits for a condition, with a deadline generous enough for a loaded machine.</summary>
public static class Wait
{
    public static void Until(string what, Func<bool> holds, double seconds = 90)
    {
        var waited = Stopwatch.StartNew();
        while (!holds())
        {
            Assert.True(waited.Elapsed.TotalSeconds < seconds, $"Waited {seconds} s for {what}.");
            Thread.Sleep(25);
        }
    }
}
