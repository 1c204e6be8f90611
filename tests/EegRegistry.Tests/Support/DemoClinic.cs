using System.Text.Json.Nodes;

[assembly: AssemblyFixture(typeof(DemoClinic))]

namespace EegRegistry.Tests.Support;

/// <summary>One run of the demo, made when a test first asks and shared by all. Tests only read it.</summary>
public sealed class DemoClinic : IDisposable
{
    private readonly Lazy<Task<JsonNode>> _run;

    public DemoClinic() => _run = new(() => Clinic.Run("demo"));

    internal Clinic Clinic { get; } = new();

    public Task<JsonNode> Result() => _run.Value;

    public void Dispose() => Clinic.Dispose();
}
