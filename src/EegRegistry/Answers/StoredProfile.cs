using EegRegistry.Signals;

namespace EegRegistry.Answers;

/// <summary>A set of parameters under one version of the algorithms.</summary>
internal sealed record StoredProfile(long Id, string Name, string Hash, int Algorithm, AnalysisProfile Parameters)
{
    public string Label => $"{Name} ({Hash[..8]}), algorithm {Algorithm}";

    public static string HashOf(AnalysisProfile profile) => Json.Hash(profile with { Name = "" });
}
