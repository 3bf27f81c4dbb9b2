using System.Text.Json;
using System.Text.RegularExpressions;

namespace Cardan.Rig.Service.Tests;

public sealed class NoticesTests
{
    [Fact]
    public void TheNoticesThatShipNameEveryPackageThatDoes()
    {
        static string Shipped(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, name));
        var named = Regex.Matches(Shipped("THIRD-PARTY-NOTICES.md"), @"`([\w.*-]+)`")
            .Select(match => new Regex($"^{Regex.Escape(match.Groups[1].Value).Replace(@"\*", ".+", StringComparison.Ordinal)}$"))
            .ToArray();

        string[] packages =
        [
            .. JsonElement.Parse(Shipped("cardan.deps.json")).GetProperty("libraries").EnumerateObject()
                .Where(library => library.Value.GetProperty("type").GetString() == "package")
                .Select(library => library.Name.Split('/')[0]),
        ];

        Assert.Contains("InfluxDB.Client", packages);
        Assert.Equal("", string.Join(", ", packages.Where(package => !named.Any(name => name.IsMatch(package)))));
    }
}
