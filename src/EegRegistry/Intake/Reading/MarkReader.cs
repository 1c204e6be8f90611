using EegRegistry.Clinical;
using EegRegistry.Configuration;
using EegRegistry.Signals;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Intake.Reading;

/// <summary>Finds seizures and artefacts among a recording's notes.</summary>
internal sealed class MarkReader(IntakeSettings settings)
{
    public const double AssumedSeizureSeconds = 60;

    /// <summary>A note that does not say "seizure" belongs to one that began at most this long before.</summary>
    private const double LongestSeizureSeconds = 30 * 60;

    /// <summary>An artefact's note without a duration or an end takes out its own second.</summary>
    private const double AssumedArtefactSeconds = 0.001;

    private const int MostUncounted = 50;

    private static readonly string[] ArtefactWords =
    [
        "artefact",
        "artefacts",
        "artifact",
        "artifacts",
        "calibration",
        "cal",
        "impedance",
        "imp",
        "bad",
    ];
    private static readonly string[] ArtefactEnds =
    [
        "end",
        "ends",
        "ended",
        "stop",
        "stops",
        "stopped",
        "offset",
        "off",
        "fin",
        "fine",
        "ende",
    ];

    private readonly SeizureCues _cues = new(settings);

    /// <summary>Whether <see cref="Read"/> or <see cref="Uncounted"/> could make anything of it.</summary>
    public bool IsMark(string text) => _cues.Of(text) != SeizureCue.None || IsArtefact(SeizureCues.Words(text));

    public Marks Read(IReadOnlyList<RecordingNote> notes, List<string> warnings)
    {
        var inOrder = notes.OrderBy(note => note.OnsetSeconds).ToList();
        var seizures = Spans(
            [.. inOrder.Select(note => new Cued(note, _cues.Of(note.Text)))],
            AssumedSeizureSeconds,
            warnings
        );
        var artefacts = inOrder
            .Select(note => (Note: note, Words: SeizureCues.Words(note.Text)))
            .Where(item => IsArtefact(item.Words))
            .GroupBy(
                item => item.Words.First(ArtefactWords.Contains)[..3],
                item => new Cued(item.Note, ArtefactCue(item.Words))
            )
            .SelectMany(kind => Spans([.. kind], AssumedArtefactSeconds, warnings: []));
        return new Marks(Interval.Union(seizures), Interval.Union(artefacts));
    }

    /// <summary>The notes that mention a seizure and lie in none that is counted. Those in doubt come first.</summary>
    public List<UncountedNote> Uncounted(IReadOnlyList<RecordingNote> notes, Marks marks) =>
        [
            .. notes
                .Select(note => new Cued(note, _cues.Of(note.Text)))
                .Where(item => item.Cue is SeizureCue.Denial or SeizureCue.Doubt or SeizureCue.Continuation)
                .Where(item =>
                    !marks.Seizures.Any(seizure =>
                        item.Seconds >= seizure.StartSeconds && item.Seconds <= seizure.EndSeconds
                    )
                )
                .Select(item => new UncountedNote(
                    item.Seconds,
                    Prose.Shorten(item.Note.Text, 80),
                    IsDenial: item.Cue == SeizureCue.Denial
                ))
                .OrderBy(note => note.IsDenial)
                .Take(MostUncounted),
        ];

    /// <summary>"Bad" counts only as MNE writes it, at the start.</summary>
    private static bool IsArtefact(string[] words)
    {
        bool isNamed = words
            .Index()
            .Any(word => ArtefactWords.Contains(word.Item) && (word.Item != "bad" || word.Index == 0));
        return isNamed && !words.Intersect(["no", "free", "without"]).Any();
    }

    private static SeizureCue ArtefactCue(string[] words) =>
        words.Intersect(ArtefactEnds).Any() || words[^1] == "over" ? SeizureCue.End : SeizureCue.Onset;

    /// <summary>A note with a duration is a span. One without opens a span that the next end note closes.</summary>
    private static List<Interval> Spans(List<Cued> all, double assumedSeconds, List<string> warnings)
    {
        var notes = all.FindAll(item =>
            item.Cue is SeizureCue.Onset or SeizureCue.Mention or SeizureCue.End or SeizureCue.BareEnd
        );
        List<Interval> spans = [];
        double? open = null;
        foreach (var (at, note) in notes.Index())
        {
            if (note.Cue is SeizureCue.End or SeizureCue.BareEnd)
            {
                Close(note);
            }
            else if (note.Note.DurationSeconds is > 0 and var seconds)
            {
                spans.Add(new Interval(note.Seconds, note.Seconds + seconds));
            }
            else if (!BelongsToTheOpenOne(at) && !LiesInTheLast(note))
            {
                CloseWithoutEnd();
                open = note.Seconds;
            }
        }

        CloseWithoutEnd();
        return spans;

        // A description such as "sz spreads" may come minutes after the onset, but then an end follows before the next
        // onset.
        bool BelongsToTheOpenOne(int at)
        {
            double? since = notes[at].Seconds - open;
            if (since is null || since < assumedSeconds)
            {
                return since is not null;
            }

            var next = notes
                .Skip(at)
                .TakeWhile(other => other.Seconds - open < LongestSeizureSeconds)
                .FirstOrDefault(other => other.Cue != SeizureCue.Mention);
            return next?.Cue is SeizureCue.End or SeizureCue.BareEnd;
        }

        bool LiesInTheLast(Cued note) =>
            note.Cue == SeizureCue.Mention && spans.Count > 0 && note.Seconds <= spans[^1].EndSeconds;

        void Close(Cued end)
        {
            bool isBare = end.Cue == SeizureCue.BareEnd;
            if (open is { } start && (!isBare || end.Seconds - start < LongestSeizureSeconds))
            {
                spans.Add(new Interval(start, end.Seconds));
                open = null;
            }
            else if (!isBare && !spans.Exists(span => end.Seconds <= span.EndSeconds + assumedSeconds))
            {
                warnings.Add($"The seizure end at {end.Seconds:0.#} s has no onset, so it is not counted.");
            }
        }

        void CloseWithoutEnd()
        {
            if (open is { } start)
            {
                spans.Add(new Interval(start, start + assumedSeconds));
                warnings.Add($"The seizure at {start:0.#} s has no end, so it is taken to last {assumedSeconds} s.");
            }
        }
    }

    private sealed record Cued(RecordingNote Note, SeizureCue Cue)
    {
        public double Seconds => Note.OnsetSeconds;
    }
}
