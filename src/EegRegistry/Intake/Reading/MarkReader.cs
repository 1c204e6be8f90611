using System.Text.RegularExpressions;
using EegRegistry.Clinical;
using EegRegistry.Configuration;
using EegRegistry.Signals;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Intake.Reading;

/// <summary>Finds seizures and artefacts among a recording's notes.</summary>
internal sealed partial class MarkReader(IntakeSettings settings)
{
    public const double AssumedSeizureSeconds = 60;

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
    private static readonly string[] EndWords =
    [
        "end",
        "ends",
        "ended",
        "stop",
        "stops",
        "stopped",
        "offset",
        "off",
        "over",
        "fin",
        "fine",
        "ende",
    ];

    /// <summary>Words that turn a mention of a seizure into something else.</summary>
    private static readonly string[] Denials =
    [
        "no",
        "not",
        "non",
        "without",
        "free",
        "sin",
        "pas",
        "kein",
        "keine",
        "pre",
        "post",
        "inter",
        "after",
        "before",
        "possible",
        "suspected",
        "history",
        "psychogenic",
        "continues",
        "continuing",
        "ongoing",
        "medication",
        "button",
    ];

    private readonly string[][] _seizurePhrases =
    [
        .. settings.SeizureWords.Split(',').Select(Words).Where(words => words.Length > 0),
    ];

    public bool IsMark(string text) => Words(text) is var words && (IsSeizure(words, text) || IsArtefact(words));

    public Marks Read(IReadOnlyList<RecordingNote> annotations, List<string> warnings)
    {
        var notes = annotations
            .OrderBy(note => note.OnsetSeconds)
            .Select(note => (Note: note, Words: Words(note.Text)))
            .ToList();
        var seizures = Spans(
            notes.Where(item => IsSeizure(item.Words, item.Note.Text)),
            AssumedSeizureSeconds,
            warnings
        );
        var artefacts = notes
            .Where(item => IsArtefact(item.Words))
            .GroupBy(item => item.Words.First(ArtefactWords.Contains)[..3])
            .SelectMany(kind => Spans(kind, 0.001, []));
        return new Marks(Interval.Union(seizures), Interval.Union(artefacts));
    }

    private static string[] Words(string text) =>
        [.. Word().Matches(text).Select(match => match.Value.ToLowerInvariant())];

    /// <summary>"Bad" counts only as MNE writes it, at the start.</summary>
    private static bool IsArtefact(string[] words) =>
        words.Index().Any(word => ArtefactWords.Contains(word.Item) && (word.Item != "bad" || word.Index == 0))
        && !words.Intersect(["no", "free", "without"]).Any();

    /// <summary>A note with a duration is a span. One without opens a span that the next end note closes.</summary>
    private static List<Interval> Spans(
        IEnumerable<(RecordingNote Note, string[] Words)> notes,
        double assumedSeconds,
        List<string> warnings
    )
    {
        List<Interval> spans = [];
        double? open = null;
        foreach (var (note, words) in notes)
        {
            if (words.Intersect(EndWords).Any())
            {
                if (open is { } start)
                {
                    spans.Add(new Interval(start, note.OnsetSeconds));
                }
                else if (!spans.Exists(span => note.OnsetSeconds <= span.EndSeconds + assumedSeconds))
                {
                    warnings.Add($"The seizure end at {note.OnsetSeconds:0.#} s has no onset, so it is not counted.");
                }

                open = null;
            }
            else if (note.DurationSeconds is > 0 and var seconds)
            {
                spans.Add(new Interval(note.OnsetSeconds, note.OnsetSeconds + seconds));
            }
            else if (!(note.OnsetSeconds - open < assumedSeconds))
            {
                CloseOpen();
                open = note.OnsetSeconds;
            }
        }

        CloseOpen();
        return spans;

        void CloseOpen()
        {
            if (open is { } start)
            {
                spans.Add(new Interval(start, start + assumedSeconds));
                warnings.Add($"The seizure at {start:0.#} s has no end, so it is taken to last {assumedSeconds} s.");
            }
        }
    }

    /// <summary>SzCORE's types, such as sz_foc_a, are seizures whatever follows the sz.</summary>
    private bool IsSeizure(string[] words, string text) =>
        _seizurePhrases.Any(phrase => words.AsSpan().IndexOf(phrase) >= 0)
        && (
            text.StartsWith("sz_", StringComparison.Ordinal) || (!words.Intersect(Denials).Any() && !text.Contains('?'))
        )
        && (settings.AutomaticDetections || !Automatic().IsMatch(text));

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"detect|auto(mat(ic|ed))?(?![a-z])|persyst|algorithm|^@", RegexOptions.IgnoreCase)]
    private static partial Regex Automatic();
}
