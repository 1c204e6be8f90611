using System.Reflection;
using System.Runtime.CompilerServices;
using EegRegistry.Signals;
using EegRegistry.Signals.Cleaning;
using EegRegistry.Signals.Entropy;
using EegRegistry.Signals.Filters;
using EegRegistry.Signals.Methods;

namespace EegRegistry.Cli;

/// <summary>
/// Compiles the kernels on a second core, which would idle while the first reads the call, the settings and the header.
/// </summary>
internal static class WarmUp
{
    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Pipeline.Scheduler.OnOwnThread(Compile);
        }
    }

    private static void Compile()
    {
        const BindingFlags Own =
            BindingFlags.Public
            | BindingFlags.NonPublic
            | BindingFlags.Instance
            | BindingFlags.Static
            | BindingFlags.DeclaredOnly;
        Answers.StoredProfile.HashOf(AnalysisProfile.Standard);
        Type[] kernels =
        [
            typeof(Vectors),
            typeof(Resampler),
            typeof(IirFilter),
            typeof(Weave),
            typeof(Ranking),
            typeof(DiagonalCounter),
            typeof(Fir),
            typeof(PowerSpectrum),
            typeof(Ticks),
        ];
        foreach (var method in kernels.SelectMany(type => type.GetMethods(Own)))
        {
            if (method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization))
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
    }
}
