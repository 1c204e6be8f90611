using EegRegistry.Signals.Filters;
using EegRegistry.Signals.Methods;

namespace EegRegistry.Signals.Analysis;

/// <summary>
/// The forecast fitted to one block of stream C. Its skill is scored within the block, whatever follows it.
/// </summary>
internal sealed record ForecastRun(MaxEntForecast Model, double Skill) : IDisposable
{
    /// <summary>Null when the block is flat.</summary>
    /// <param name="lookAheadSeconds">How far past the block to keep forecasting, where the stream goes on.</param>
    public static ForecastRun? Of(Series streamC, double startSecond, double lookAheadSeconds, AnalysisProfile profile)
    {
        double rate = profile.Filters.ForecastRateHz;
        long first = (long)Math.Round(startSecond * rate);
        long end = Math.Min(streamC.Length, (long)Math.Round((startSecond + profile.Forecast.BlockSeconds) * rate));
        long extra = lookAheadSeconds > 0 ? (long)(lookAheadSeconds * rate) + profile.Forecast.Horizon : 0;
        using var samples = new Rented<double>((int)(Math.Min(streamC.Length, end + extra) - first));
        streamC.Read(first, samples.Span);
        if (MaxEntForecast.Fit(samples.Span, profile.Forecast) is not { } model)
        {
            return null;
        }

        double skill = model.Skill((int)(end - first));
        if (!double.IsFinite(skill))
        {
            model.Dispose();
            return null;
        }

        return new ForecastRun(model, skill);
    }

    public void Dispose() => Model.Dispose();
}
