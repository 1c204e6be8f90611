using System.Reflection;
using System.Runtime.CompilerServices;
using EegRegistry.Signals;

namespace EegRegistry.Cli;

internal static class WarmUp
{
    /// <summary>
    /// Compiles the signal library on a second core, which would idle while the first reads the call, the settings and
    /// the header.
    /// </summary>
    public static void Begin()
    {
        const BindingFlags All =
            BindingFlags.Public
            | BindingFlags.NonPublic
            | BindingFlags.Instance
            | BindingFlags.Static
            | BindingFlags.DeclaredOnly;
        if (Environment.ProcessorCount > 1)
        {
            _ = Pipeline.Scheduler.OnOwnThread(() =>
            {
                Answers.StoredProfile.HashOf(AnalysisProfile.Standard);
                foreach (
                    var method in typeof(AnalysisProfile).Assembly.GetTypes().SelectMany(type => type.GetMethods(All))
                )
                {
                    if (
                        method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization)
                        && !method.ContainsGenericParameters
                    )
                    {
                        RuntimeHelpers.PrepareMethod(method.MethodHandle);
                    }
                }
            });
        }
    }
}
