namespace EegRegistry.Signals.Analysis;

/// <summary>
/// Every channel's forecast on blocks spread over its clean background. The channels' blocks lie near each other, so
/// they are taken block by block, and that part of the file is read once.
/// </summary>
internal sealed class BackgroundForecasts
{
    /// <summary>Threshold crossings this close together count as one alarm.</summary>
    private const double AlarmQuietSeconds = 10;

    private readonly Sweep _sweep;
    private readonly Score?[][] _scores;

    public BackgroundForecasts(Sweep sweep, IReadOnlyList<Interval> seizures, Workers workers)
    {
        _sweep = sweep;
        Grid = new WindowGrid(sweep.Recording.Source.Segments, sweep.Profile.Forecast.BlockSeconds);
        Window[][] blocks = [.. sweep.Montage.Channels.Select((_, channel) => BlocksOf(channel, seizures))];
        _scores = Array.ConvertAll(blocks, own => new Score?[own.Length]);
        workers.For(blocks.Max(own => own.Length), turn =>
        {
            foreach (var (channel, own) in blocks.Index().Where(pair => turn < pair.Item.Length))
            {
                _scores[channel][turn] = ScoreOf(channel, own[turn]);
            }
        });
    }

    public WindowGrid Grid { get; }

    public bool HasBlocks(int channel) => _scores[channel].Length > 0;

    /// <summary>Null when the channel has no block that is not flat.</summary>
    public BackgroundForecast? Of(int channel)
    {
        Score[] scores = [.. _scores[channel].OfType<Score>()];
        if (Estimate.Of(scores.Select(score => score.Skill), "").Value is not { } skill)
        {
            return null;
        }

        return new BackgroundForecast(
            skill,
            scores.Sum(score => score.Alarms) * 3600 / scores.Sum(score => score.TestSeconds)
        );
    }

    private Window[] BlocksOf(int channel, IReadOnlyList<Interval> seizures)
    {
        var clean = ChannelAnalyzer.BackgroundWindows(_sweep, channel, Grid, seizures);
        int count = Math.Min(clean.Length, _sweep.Profile.Forecast.BackgroundBlocks);
        return [.. Enumerable.Range(0, count).Select(turn => clean[turn * clean.Length / count])];
    }

    private Score? ScoreOf(int channel, Window block)
    {
        var profile = _sweep.Profile;
        var stream = _sweep.Streams.Forecast(
            _sweep.Montage.Channels[channel],
            _sweep.Recording.Source.Segments[block.Segment]
        );
        using var run = ForecastRun.Of(stream, block.Second, 0, profile);
        if (run is null)
        {
            return null;
        }

        double rate = profile.Filters.ForecastRateHz;
        return new Score(
            run.Skill,
            run.Model.Alarms((int)(AlarmQuietSeconds * rate)).Count,
            (run.Model.Predictions.Length - profile.Forecast.TrainingRows) / rate
        );
    }

    private sealed record Score(double Skill, int Alarms, double TestSeconds);
}
