using EegRegistry.Signals.Analysis;
using EegRegistry.Signals.Background;

namespace EegRegistry.Store;

internal static class BackgroundQueries
{
    public static void SaveBackground(this Session db, long analysisId, RecordingAnalysis analysis)
    {
        if (analysis is not { Background: { } background, Events: { } events })
        {
            return;
        }

        db.Execute(
            "insert into background_events values (@analysisId, @events)",
            new { analysisId, events = Json.Zip(events) }
        );
        db.Execute(
            """
            insert into background
            values (@analysisId, @state, @minutes, @CleanedIndex, @Slow, @SlowingRatio, @asymmetry,
                @PosteriorRhythmHz, @DischargesPerMinute)
            """,
            background.ByState.Select(item => new
            {
                analysisId,
                state = item.Key.Code(),
                minutes = item.Value.Seconds / 60,
                item.Value.CleanedIndex,
                item.Value.Powers.Slow,
                item.Value.Powers.SlowingRatio,
                asymmetry = Asymmetry.OfHead(item.Value),
                item.Value.PosteriorRhythmHz,
                item.Value.DischargesPerMinute,
            })
        );
    }

    /// <summary>
    /// What was masked and marked in a recording's current analysis? Null without one of algorithm version 2 or later.
    /// </summary>
    public static BackgroundEvents? Events(this Session db, long recordingId)
    {
        byte[]? zipped = db.First<byte[]?>(
            $"""
            select e.events {AnalysisQueries.Current}
            join background_events e on e.analysis_id = a.id
            where r.id = @recordingId
            """,
            new { recordingId, profileId = db.ActiveProfile().Id }
        );
        return zipped is null ? null : Json.Unzip<BackgroundEvents>(zipped);
    }
}
