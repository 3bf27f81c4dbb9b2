using System.Text.Json;
using System.Text.RegularExpressions;

namespace Cardan.Rig.Service.Tests.Influx;

public sealed class GrafanaTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "config", "grafana");
    private static readonly JsonElement Dashboard = JsonElement.Parse(File.ReadAllText(Path.Combine(Folder, "dashboards", "cardan.json")));

    [Fact]
    public void EveryQueryOfTheDashboardFindsDataInARealRun()
    {
        const string Rig = "Стенд (1/2), a=b";
        using var server = new InfluxServer();
        using var scratch = new Scratch();
        var config = scratch.Write("rig.json", $$"""
            {
              "Rig": { "Name": "{{Rig}}", "OutputInertiaKgM2": 0.05 },
              "Driveline": { "Joints": [ { "AngleDeg": 12 } ] },
              "Devices": [ { "Protocol": "simulator" } ],
              "Influx": { "Url": "{{server.Url}}" }
            }
            """);
        using (var service = ServiceProcess.Start(scratch.Folder, config))
        {
            service.WaitFor("revolutions in InfluxDB", () => server.Count("cardan_revolution", "epsilon_peak") >= 5);
            service.Stop();
        }

        Dictionary<string, string> macros = new() { ["$timeFilter"] = "time >= now() - 15m AND time <= now()", ["$__interval"] = "500ms" };
        List<Dictionary<string, JsonElement>> Run(JsonElement target) => server.Query(macros.Aggregate(
            target.GetProperty("query").GetString()!, (query, macro) => query.Replace(macro.Key, macro.Value, StringComparison.Ordinal)));
        foreach (var variable in Items("templating"))
        {
            // With no time in the query, version 3 looks at the last day only.
            Assert.Contains("$timeFilter", variable.GetProperty("query").GetString(), StringComparison.Ordinal);
            var value = Assert.Single(Run(variable).Select(row => row["value"].GetString()!).Distinct());
            macros[$"${{{variable.GetProperty("name")}:regex}}"] = Regex.Replace(value, @"[\\^$*+?.()|\[\]{}/]", @"\$0");
        }

        var targets = Panels().SelectMany(panel => panel.GetProperty("targets").EnumerateArray())
            .Concat(Items("annotations").Select(annotation => annotation.GetProperty("target"))).ToArray();
        Assert.Equal(["${rig:regex}", "${run:regex}"], macros.Keys.Skip(2));
        Assert.NotEmpty(targets);
        Assert.All(targets, target =>
        {
            var rows = Run(target);
            Assert.NotEmpty(rows);
            Assert.All(rows[0].Keys, column => Assert.Contains(rows, row => row[column].ValueKind != JsonValueKind.Null));
        });
    }

    [Fact]
    public void TheDashboardReadsTheProvisionedDataSource()
    {
        var users = Panels().Concat(Items("templating")).Concat(Items("annotations"));

        var uid = Assert.Single(users.Select(user => user.GetProperty("datasource").GetProperty("uid").GetString()).Distinct());

        Assert.Contains($"uid: {uid}\n", File.ReadAllText(Path.Combine(Folder, "datasources", "influxdb.yaml")), StringComparison.Ordinal);
    }

    [Fact]
    public void TheComposeFileSetsEveryVariableOfTheProvisioningAndTheManualNamesIt()
    {
        var provisioning = string.Concat(Directory.GetFiles(Folder, "*.yaml", SearchOption.AllDirectories).Select(File.ReadAllText));
        var compose = File.ReadAllText(Path.Combine(Folder, "..", "compose.yaml"));
        var manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "influxdb.md"));

        string[] variables = [.. Regex.Matches(provisioning, @"\$\{(\w+)\}").Select(match => match.Groups[1].Value)];

        Assert.Equal(4, variables.Length);
        Assert.All(variables, name => Assert.Contains($" {name}: ", compose, StringComparison.Ordinal));
        Assert.All(variables, name => Assert.Contains($"`{name}`", manual, StringComparison.Ordinal));
    }

    private static JsonElement.ArrayEnumerator Panels() => Dashboard.GetProperty("panels").EnumerateArray();

    private static JsonElement.ArrayEnumerator Items(string section) => Dashboard.GetProperty(section).GetProperty("list").EnumerateArray();
}
