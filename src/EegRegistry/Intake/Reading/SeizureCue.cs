using System.Text.RegularExpressions;
using EegRegistry.Configuration;

namespace EegRegistry.Intake.Reading;

/// <summary>What one note says about a seizure.</summary>
internal enum SeizureCue
{
    None,

    /// <summary>"Sz onset".</summary>
    Onset,

    /// <summary>"Seizure", with or without a description. It begins one, unless one is under way.</summary>
    Mention,

    /// <summary>"Seizure continues". It begins none.</summary>
    Continuation,

    /// <summary>"Sz end".</summary>
    End,

    /// <summary>"Offset". It ends a seizure if one is under way, and is else about something other.</summary>
    BareEnd,

    /// <summary>"No seizure", "seizure precautions".</summary>
    Denial,

    /// <summary>"Seizure?", a detector's mark, or a word for a seizure that the settings do not name.</summary>
    Doubt,
}

/// <summary>
/// Reads one note. A word counts only where it stands near the word for a seizure, in the same clause.
/// </summary>
internal sealed partial class SeizureCues(IntakeSettings settings)
{
    /// <summary>How many words before "seizure" a denial can stand, as in "no clear clinical seizure".</summary>
    private const int Reach = 4;

    private static readonly HashSet<string> DeniesWhatFollows = Set(
        "no not without never denies denied sin ninguna ningún pas aucune sans kein keine keinen ohne nessuna "
            + "nessun senza geen sem nenhuma ingen",
        "history hx risk last previous prior"
    );

    private static readonly HashSet<string> DeniesRightBefore = Set(
        "non pre post inter after before anti pseudo psychogenic nonepileptic nach vor après dopo tras"
    );

    private static readonly HashSet<string> DeniesRightAfter = Set(
        "free freedom frei precaution precautions pads protocol plan medication medications meds history diary "
            + "disorder threshold",
        "risk action education safety watch monitoring clinic lasted none negative"
    );

    private static readonly HashSet<string> Doubts = Set(
        "possible possibly probable probably suspected suspect questionable query maybe unlikely like button ruled",
        "verdacht fraglich fraglicher posible probabile possibile sospetta douteuse"
    );

    private static readonly HashSet<string> Continues = Set("continues continuing continued ongoing");
    private static readonly HashSet<string> Starts = Set(
        "onset start starts started begin begins began beginn anfang début debut inicio inizio"
    );
    private static readonly HashSet<string> Ends = Set(
        "end ends ended stop stops stopped offset off over finished ceased terminated fin fine final ende"
    );

    /// <summary>These may stand between "seizure" and "end", and beside a bare "end".</summary>
    private static readonly HashSet<string> Fillers = Set(
        "of the is has now here de la des della del clinical clinically electrographic electrical eeg"
    );

    private static readonly HashSet<string> Qualifiers = Set("electrographic clinical electrical eeg");

    /// <summary>They are listed for a person to decide, unless the settings name them.</summary>
    private static readonly HashSet<string> OtherWords = Set(
        "seizure seizures seizing sz szs convulsion convulsions convulsing gtc gtcs epilepticus spasm spasms "
            + "crises convulsión convulsione",
        "anfälle aanval napad"
    );

    private readonly string[][] _phrases =
    [
        .. settings.SeizureWords.Split(',').Select(Words).Where(words => words.Length > 0),
    ];

    public static string[] Words(string text) =>
        [.. Word().Matches(text).Select(match => match.Value.ToLowerInvariant())];

    public SeizureCue Of(string note)
    {
        // SzCORE's types, such as sz_foc_ia_nm, are seizures whatever follows the sz.
        if (SzCoreType().IsMatch(note) && _phrases.Any(phrase => phrase is ["sz"]))
        {
            return SeizureCue.Mention;
        }

        var cue = Clause().Split(note).Select(OfClause).FirstOrDefault(found => found != SeizureCue.None);
        string[] words = Words(note);
        if (cue == SeizureCue.None)
        {
            return WithoutASeizureWord(words);
        }

        bool isDetectors = !settings.AutomaticDetections && Automatic().IsMatch(note);
        if (cue != SeizureCue.Denial && (isDetectors || Retraction().IsMatch(note)))
        {
            return SeizureCue.Doubt;
        }

        // "Seizure: end".
        bool endsAcrossClauses = cue == SeizureCue.Mention && OfClause(string.Join(' ', words)) == SeizureCue.End;
        return endsAcrossClauses ? SeizureCue.End : cue;
    }

    private static HashSet<string> Set(params string[] lines) => [.. lines.SelectMany(line => line.Split(' '))];

    private static SeizureCue WithoutASeizureWord(string[] words)
    {
        string[] bare = [.. words.Where(word => !Fillers.Contains(word))];
        if (bare is ["onset"] && words.Any(Qualifiers.Contains))
        {
            return SeizureCue.Onset;
        }

        if (bare is ["offset" or "end" or "ends" or "ended" or "ende" or "fin" or "fine"])
        {
            return SeizureCue.BareEnd;
        }

        return words.Any(OtherWords.Contains) ? SeizureCue.Doubt : SeizureCue.None;
    }

    private static SeizureCue Judge(string[] before, string[] after, bool isQuestion)
    {
        bool isNotEpileptic = before is [.., "non" or "not", "epileptic"] || after is ["non" or "not", "epileptic", ..];
        bool isDenied =
            before.TakeLast(Reach).Any(DeniesWhatFollows.Contains)
            || before.TakeLast(1).Any(DeniesRightBefore.Contains)
            || after.Take(1).Any(DeniesRightAfter.Contains);
        if (isDenied || isNotEpileptic)
        {
            return SeizureCue.Denial;
        }

        if (isQuestion || before.Any(Doubts.Contains) || after.Take(1).Any(Doubts.Contains))
        {
            return SeizureCue.Doubt;
        }

        string[] leading = [.. before.Where(word => !Fillers.Contains(word))];
        string[] trailing = [.. after.Where(word => !Fillers.Contains(word))];
        if (IsEnd(leading, trailing))
        {
            return SeizureCue.End;
        }

        if (trailing.Take(1).Any(Continues.Contains) || leading.TakeLast(1).Any(Continues.Contains))
        {
            return SeizureCue.Continuation;
        }

        return leading.Concat(trailing).Any(Starts.Contains) ? SeizureCue.Onset : SeizureCue.Mention;
    }

    /// <summary>"Sz over" is an end, and "sz over the left temporal lobe" is not.</summary>
    private static bool IsEnd(string[] leading, string[] trailing)
    {
        // In "sz, stops responding" it is the child who stops.
        bool stopsDoing =
            trailing is ["stop" or "stops" or "stopped", var what, ..]
            && what.EndsWith("ing", StringComparison.Ordinal);
        if (stopsDoing || trailing is ["over" or "off" or "fine" or "final", _, ..])
        {
            return false;
        }

        return trailing.Take(1).Any(Ends.Contains)
            || leading is [.., "end" or "offset" or "stop" or "fin" or "fine" or "final" or "ende"];
    }

    private SeizureCue OfClause(string clause)
    {
        string[] words = [.. Words(clause).SelectMany(Decompounded)];
        foreach (string[] phrase in _phrases)
        {
            if (words.AsSpan().IndexOf(phrase) is >= 0 and var at)
            {
                return Judge(words[..at], words[(at + phrase.Length)..], clause.Contains('?'));
            }
        }

        return SeizureCue.None;
    }

    /// <summary>
    /// "Anfallsbeginn", "Krampfanfall" and "szonset" are two words each, and Chinese or Japanese has no spaces at all.
    /// </summary>
    private IEnumerable<string> Decompounded(string word)
    {
        const int LeastLettersAtTheEnd = 6;
        foreach (
            string known in _phrases
                .Where(phrase => phrase.Length == 1 && phrase[0] != word)
                .Select(phrase => phrase[0])
        )
        {
            int at = word.IndexOf(known, StringComparison.Ordinal);
            if (at < 0)
            {
                continue;
            }

            string head = word[..at];
            string tail = word[(at + known.Length)..];
            if (Unspaced().IsMatch(known))
            {
                return
                [
                    UnspacedDenial().IsMatch(word) ? "no" : head,
                    known,
                    UnspacedEnd().IsMatch(tail) ? "end" : tail,
                ];
            }

            string meaningfulTail = IsMeaningful(tail) || tail is not ['s', ..] ? tail : tail[1..];
            bool splitsAtItsStart = at == 0 || known.Length >= LeastLettersAtTheEnd;
            if (splitsAtItsStart && (tail.Length == 0 || IsMeaningful(meaningfulTail)))
            {
                return new[] { head, known, meaningfulTail }.Where(part => part.Length > 0);
            }
        }

        return [word];

        static bool IsMeaningful(string part) =>
            Starts.Contains(part) || Ends.Contains(part) || DeniesRightAfter.Contains(part);
    }

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[,;:.!()\[\]，。；]|\s[-–]\s|\s(?:but|then|with)\s", RegexOptions.IgnoreCase)]
    private static partial Regex Clause();

    [GeneratedRegex(@"^sz(_(foc|gen|uon)[a-z_0-9]*)?$")]
    private static partial Regex SzCoreType();

    [GeneratedRegex(@"detect|auto(mat(ic|ed))?(?![a-z])|persyst|algorithm|^@", RegexOptions.IgnoreCase)]
    private static partial Regex Automatic();

    /// <summary>What takes a seizure back, or puts it in doubt, from anywhere in the note.</summary>
    [GeneratedRegex(
        @"\bnot (seen|observed|confirmed|recorded|captured|epileptic)\b|\bnon-? ?epileptic|psychogenic|\bpnes\b|false alarm|ruled out"
            + @"|[,:(-] *(no|none|possible|probable|suspected|unlikely|\?) *\)? *$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Retraction();

    [GeneratedRegex(@"^\p{Lo}+$")]
    private static partial Regex Unspaced();

    [GeneratedRegex("[无無未没非]|なし|ない|없")]
    private static partial Regex UnspacedDenial();

    [GeneratedRegex("^(结束|結束|終了|终止|停止|종료)")]
    private static partial Regex UnspacedEnd();
}
