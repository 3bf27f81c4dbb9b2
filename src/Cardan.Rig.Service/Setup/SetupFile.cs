using System.Text;
using System.Text.Json.Nodes;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Setup;

/// <summary>The configuration file, as set-up changes it: read afresh each time, since it may have been edited by hand.</summary>
internal sealed class SetupFile(string path)
{
    private byte[] _lastWritten = [];

    public string Path => path;

    /// <summary>The copy of the file as it was before set-up changed it, once there is one.</summary>
    public string? Backup { get; private set; }

    private static ReadOnlySpan<byte> NewFile => """
        // A bench for Cardan Rig, written by Set-up in the dashboard. You may edit it, and Set-up keeps your comments.
        {
          "Rig": {
            "Name": "bench",
          },
          "Driveline": {
            // Motor side first.
            "Joints": [
              { "AngleDeg": 0 },
            ],
          },
          // CountsPerRev is after quadrature: four times the encoder's lines.
          "Channels": {
            "Input":  { "CountsPerRev": 16384 },
            "Output": { "CountsPerRev": 16384 },
          },
          "Devices": [
            { "Protocol": "simulator" },
          ],
        }
        """u8;

    /// <summary>What the file says now, or what a new one would.</summary>
    public RigConfiguration Read() => Load(ReadText());

    /// <summary>The file's text with a change, and what that text means once the environment has overridden it.</summary>
    public (byte[] Text, RigConfiguration Effective) Draft(RigConfiguration wanted)
    {
        var json = new CommentedJson(ReadText());
        json.Change(ConfigurationJson.ToNode(Load(json.Text))!, ConfigurationJson.ToNode(wanted)!, ItemDefaults);
        return ([.. json.Text, .. Encoding.ASCII.GetBytes(json.NewLine)], Load(json.Text));
    }

    /// <summary>In place, which keeps the file's owner, permissions and links. A text typed by hand is copied first.</summary>
    public void Write(byte[] text)
    {
        var old = File.Exists(path) ? File.ReadAllBytes(path) : null;
        using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
        if (old is not null && !old.AsSpan().SequenceEqual(_lastWritten))
        {
            var backup = $"{path}.{DateTime.Now:yyyyMMdd-HHmmss}.bak";
            File.Copy(path, backup, overwrite: true);
            Backup = backup;
        }

        try
        {
            Overwrite(file, text);
            _lastWritten = text;
        }
        catch (IOException)
        {
            // The old text fits in the space that the file already has, even on a full disk.
            Overwrite(file, old ?? NewFile.ToArray());
            throw;
        }
    }

    private static void Overwrite(FileStream file, byte[] text)
    {
        file.Position = 0;
        file.Write(text);
        file.SetLength(text.Length);
        file.Flush(flushToDisk: true);
    }

    // A joint must always state its angle, so that has no default here.
    private static JsonNode? ItemDefaults(string list) => list switch
    {
        nameof(DrivelineSettings.Joints) => ConfigurationJson.ToNode(new JointSettings { AngleDeg = -1 }),
        nameof(RigConfiguration.Devices) => ConfigurationJson.ToNode(new DeviceSettings()),
        nameof(DeviceSettings.Units) => ConfigurationJson.ToNode(new UnitSettings()),
        _ => null,
    };

    private byte[] ReadText() => File.Exists(path) ? JsonText.ReadUtf8(path, "the configuration") : NewFile.ToArray();

    private RigConfiguration Load(byte[] text) => ConfigurationFile.Load(path, Environment.GetEnvironmentVariables(), _ => { }, text);
}
