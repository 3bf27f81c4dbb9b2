using System.Text.Json;

namespace Cardan.Rig.Service.Runs;

/// <summary>The statements that wait for a run's next commit. They stay until one has succeeded, so it can be tried again.</summary>
internal sealed class PendingWrites
{
    private readonly List<(string Sql, object?[] Arguments)> _statements = [];

    public int Count => _statements.Count;

    public static string Json<T>(T value) => JsonSerializer.Serialize(value, JsonFormat.Compact);

    public void Add(string sql, params object?[] arguments) => _statements.Add((sql, arguments));

    public void Execute(RunDatabase database) => _statements.ForEach(statement => database.Execute(statement.Sql, statement.Arguments));

    public void Clear() => _statements.Clear();
}
