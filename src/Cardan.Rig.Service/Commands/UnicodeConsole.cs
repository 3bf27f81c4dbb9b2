using System.Text;

namespace Cardan.Rig.Service.Commands;

/// <summary>Prints in UTF-8 until disposed. Windows' own code pages have no ω, and turn it into a question mark.</summary>
internal sealed class UnicodeConsole : IDisposable
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly Encoding? _before;

    public UnicodeConsole()
    {
        if (!OperatingSystem.IsWindows())
        {
            return;
        }

        var before = Console.OutputEncoding;
        try
        {
            Console.OutputEncoding = Utf8;
            _before = before;
        }
        catch (IOException)
        {
            // A service or a script's child has no console, but its output may go to a file.
            Console.SetOut(new StreamWriter(Console.OpenStandardOutput(), Utf8) { AutoFlush = true });
            Console.SetError(new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true });
        }
    }

    /// <summary>The code page belongs to the window, and would outlast this program.</summary>
    public void Dispose()
    {
        try
        {
            if (_before is not null)
            {
                Console.OutputEncoding = _before;
            }
        }
        catch (IOException)
        {
            // The window has been closed.
        }
    }
}
