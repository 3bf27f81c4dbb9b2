using System.Text.Json;
using Cardan.Core;
using Cardan.Rig.Service.Export;

namespace Cardan.Rig.Service.Plans;

/// <summary>The plans, one JSON file each beside the runs, so that one can be carried on after a restart.</summary>
internal sealed class PlanStore(string storage)
{
    private static readonly JsonSerializerOptions Format =
        new(JsonFormat.Indented) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    private readonly string _folder = Path.Combine(storage, "plans");

    /// <summary>Newest first. A file that is not a plan is passed over; its runs are still in History.</summary>
    public IReadOnlyList<TestPlan> List() =>
        Directory.Exists(_folder) ? [.. Directory.GetFiles(_folder, "*.json").OrderDescending().Select(Read).OfType<TestPlan>()] : [];

    /// <exception cref="BadInputException">There is no such plan.</exception>
    public TestPlan Get(string id) =>
        List().FirstOrDefault(plan => plan.Id == id) ?? throw new BadInputException($"There is no plan '{id}'.");

    public void Save(TestPlan plan)
    {
        Directory.CreateDirectory(_folder);
        OutputFile.WriteText(PathOf(plan), JsonSerializer.Serialize(plan, Format));
    }

    /// <summary>Its runs stay.</summary>
    public void Delete(string id) => File.Delete(PathOf(Get(id)));

    private static TestPlan? Read(string file)
    {
        try
        {
            return JsonSerializer.Deserialize<TestPlan>(File.ReadAllText(file), Format) is { Points.Count: > 0 } plan
                ? plan with { Id = Path.GetFileNameWithoutExtension(file) }
                : null;
        }
        catch (Exception error) when (error is JsonException or IOException)
        {
            return null;
        }
    }

    private string PathOf(TestPlan plan) => Path.Combine(_folder, $"{plan.Id}.json");
}
