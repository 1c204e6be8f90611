using System.Text.RegularExpressions;

namespace EegRegistry.Signals.States;

/// <summary>What one note says: that a state begins, or that it is over.</summary>
internal sealed partial record StateCue(BrainState State, bool IsEnd)
{
    /// <summary>
    /// Tried in order, so "drowsy, eyes closed" is drowsy. English, then French, Spanish, Italian and German.
    /// Two letters could mean anything within a sentence, so such abbreviations must be the whole note.
    /// </summary>
    private static readonly (BrainState State, string[] Phrases, string[] WholeNotes)[] Vocabulary =
    [
        (
            BrainState.Hyperventilation,
            [
                "hv",
                "hvt",
                "hpn",
                "phv",
                "hyperv*",
                "overbreath*",
                "over breath*",
                "hyperpn*",
                "hiperv*",
                "iperv*",
                "iperpn*",
            ],
            ["hp"]
        ),
        (
            BrainState.PhoticStimulation,
            ["photic*", "photo", "photostim*", "ips", "strobe", "flash*", "sli", "eli", "fotostim*", "fotoestim*"],
            ["ps", "fs", "hz"]
        ),
        (
            BrainState.Awake,
            ["woke*", "wakes", "waking", "awaken*", "awake from", "stage w", "stage wake", "stage 0", "réveil"],
            []
        ),
        (BrainState.Unknown, ["arousal", "unscored"], []),
        (
            BrainState.Drowsy,
            [
                "drows*",
                "sleepy",
                "dozing",
                "falling asleep",
                "stage 1",
                "stage i",
                "n 1",
                "somnol*",
                "sonnol*",
                "schläfrig",
            ],
            []
        ),
        (
            BrainState.Asleep,
            [
                "asleep",
                "sleep",
                "sleeping",
                "sleeps",
                "spindle*",
                "k complex*",
                "rem",
                "nrem",
                "sws",
                "n 2",
                "n 3",
                "stage 2",
                "stage 3",
                "stage 4",
                "stage ii",
                "stage iii",
                "stage iv",
                "sommeil",
                "sueño",
                "dormid*",
                "sonno",
                "schlaf",
            ],
            []
        ),
        (
            BrainState.EyesClosed,
            [
                "eyes clos*",
                "eye clos*",
                "eyesclos*",
                "eyes are closed",
                "eyes held closed",
                "eyes shut",
                "close eyes",
                "closed eyes",
                "closes eyes",
                "yeux ferm*",
                "ojos cerrados",
                "occhi chiusi",
                "augen zu",
                "augen geschlossen",
            ],
            ["ec", "e c", "yf", "oc", "az"]
        ),
        (
            BrainState.EyesOpen,
            [
                "eyes open*",
                "eye open*",
                "eyesopen*",
                "eyes are open",
                "open eyes",
                "opened eyes",
                "opens eyes",
                "yeux ouverts",
                "ojos abiertos",
                "occhi aperti",
                "augen auf",
                "augen offen",
            ],
            ["eo", "e o", "yo", "oa", "aa"]
        ),
        (
            BrainState.Awake,
            ["awake", "wake", "wakefulness", "alert and", "veille", "vigilia", "despiert*", "veglia", "wach"],
            ["alert"]
        ),
    ];

    private static readonly string[] StartWords =
    [
        "start",
        "starts",
        "started",
        "begin",
        "begins",
        "on",
        "onset",
        "début",
        "inicio",
    ];

    private static readonly string[] EndWords =
    [
        "end",
        "ends",
        "ended",
        "stop",
        "stops",
        "stopped",
        "off",
        "offset",
        "done",
        "finished",
        "complete",
        "completed",
        "post",
        "after",
        "phv",
        "fin",
        "fine",
        "ende",
        "nach",
    ];

    /// <summary>
    /// Words that turn a mention of a state into something else, as in "sleep deprived" or "HV not done".
    /// </summary>
    private static readonly string[] Denials =
    [
        "no",
        "not",
        "non",
        "without",
        "unable",
        "cannot",
        "refused",
        "refuses",
        "omitted",
        "deferred",
        "contraindicated",
        "pre",
        "before",
        "deprived",
        "deprivation",
        "try",
        "trying",
        "tries",
        "history",
        "montage",
        "study",
        "pas",
        "sin",
        "kein",
        "keine",
    ];

    /// <summary>Null for a note that says nothing certain about the state.</summary>
    public static StateCue? Parse(string note)
    {
        string[] words = [.. Word().Matches(note).Select(match => match.Value.ToLowerInvariant())];
        if (note.Contains('?', StringComparison.Ordinal) || words.Intersect(Denials).Any())
        {
            return null;
        }

        string bare = string.Join(
            ' ',
            words.Where(word => !char.IsDigit(word[0]) && !StartWords.Contains(word) && !EndWords.Contains(word))
        );
        foreach (var (state, phrases, wholeNotes) in Vocabulary)
        {
            if (wholeNotes.Contains(bare) || phrases.Any(phrase => Contains(words, phrase)))
            {
                bool describesTheStudy = state == BrainState.Asleep && words.Contains("awake");
                return describesTheStudy ? null : new StateCue(state, IsEnd: words.Intersect(EndWords).Any());
            }
        }

        return null;
    }

    /// <summary>A phrase that ends in * matches any ending of its last word.</summary>
    private static bool Contains(string[] words, string phrase)
    {
        string needle = phrase.EndsWith('*') ? $" {phrase[..^1]}" : $" {phrase} ";
        return $" {string.Join(' ', words)} ".Contains(needle, StringComparison.Ordinal);
    }

    /// <summary>Splits "EyesClosed", "HV2" and "post_HV" too.</summary>
    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|[0-9]+")]
    private static partial Regex Word();
}
