using System.Text.RegularExpressions;

namespace EegRegistry.Clinical;

/// <summary>
/// Finds the catalogue's drugs in what people and pharmacies write. Matching is exact, word by word: a look-alike is
/// never guessed.
/// </summary>
internal static partial class DrugText
{
    /// <summary>An abbreviation is no longer than this. It counts only among words that are all known.</summary>
    private const int AbbreviationLetters = 3;

    /// <summary>Words for salts, forms, strengths and schedules, which do not change what drug it is.</summary>
    private static readonly HashSet<string> Neutral = Set(
        "acid sodium semisodium potassium dipotassium hydrochloride hcl coenzyme iv intravenous oral orally "
            + "nasal rectal buccal po",
        "tablet tablets tab tabs capsule capsules cap caps solution soln sol suspension susp syrup elixir liquid "
            + "liq drops gel spray",
        "injection injectable inj powder granules sachet sachets chewable chew disintegrating dispersible film "
            + "coated sprinkle sprinkles",
        "extended delayed prolonged modified immediate release xr er sr dr cr mr ec odt chrono retard enteric "
            + "gastro resistant sugar free sf",
        "mg g mcg ug ml kg hr h d day daily bd bid tid tds qd od nocte prn as needed x"
    );

    /// <summary>Beside one of these, a drug's name does not say that it was taken.</summary>
    private static readonly HashSet<string> Warnings = Set(
        "placebo or vs versus no not never without allergy allergic intolerance intolerant refused declined stop "
            + "stopped discontinued",
        "off instead replaces replacing switch switched level levels consider avoid methyl fos hydroxy anti"
    );

    private static readonly Dictionary<string, Drug> ByWord = Drugs
        .All.SelectMany(
            drug => WordsOf($"{drug.Name} {drug.Atc} {drug.Spellings}").Distinct(),
            (drug, word) => (Word: word, drug)
        )
        .Where(item => !Neutral.Contains(item.Word))
        .ToDictionary();

    public static Drug? ByCode(string atc) => ByWord.GetValueOrDefault(atc.ToLowerInvariant());

    /// <summary>The catalogue's name when the text names that one drug; otherwise the text.</summary>
    public static string Canonical(string text) => DrugsIn(text) is [var only] ? only.Name : text;

    /// <summary>Each drug of a cell such as "VPA + LTG". Without any known one, the cell stays whole.</summary>
    public static List<string> Split(string text)
    {
        var parts = Parts(text);
        bool isDoubtful = WordsOf(text).Any(Warnings.Contains);
        return !isDoubtful && parts.Exists(part => Drugs.Named(part) is not null) ? parts : [text];
    }

    /// <summary>
    /// Each part of a list, as the catalogue's name or as typed. A part that is only a form or a strength is dropped.
    /// </summary>
    public static List<string> Parts(string list) =>
        [
            .. Separator()
                .Split(list)
                .Select(part => part.Trim(' ', '.'))
                .Where(part => TellingWords(part).Length > 0)
                .SelectMany(part => DrugsIn(part).Select(drug => drug.Name).DefaultIfEmpty(part))
                .Distinct(),
        ];

    /// <summary>Whether a word would be lost if the drugs' names stood for the text.</summary>
    public static bool SaysMoreThanItsDrugs(string text) =>
        !Split(text).Contains(text)
        && Separator().Split(text).Any(part => DrugsIn(part).Count > 0 && !TellingWords(part).All(ByWord.ContainsKey));

    private static List<Drug> DrugsIn(string text)
    {
        string[] words = TellingWords(text);
        if (words.Any(Warnings.Contains))
        {
            return [];
        }

        var names = words.All(ByWord.ContainsKey)
            ? words
            : words.Where(word => word.Length > AbbreviationLetters && ByWord.ContainsKey(word));
        return [.. names.Select(word => ByWord[word]).Distinct()];
    }

    /// <summary>"Per" is perampanel, but not in "per day" or "per os".</summary>
    private static string[] TellingWords(string text) =>
        [.. WordsOf(PerSomething().Replace(text, " ")).Where(word => !Neutral.Contains(word))];

    private static IEnumerable<string> WordsOf(string text) =>
        Word().Matches(text.ToLowerInvariant()).Select(match => match.Value);

    private static HashSet<string> Set(params string[] lines) => [.. lines.SelectMany(line => line.Split(' '))];

    /// <summary>Digits belong to a word only in codes, such as N03AX14 and Q10.</summary>
    [GeneratedRegex(@"\b[a-z][0-9]{2}[a-z]{2}[0-9]{2}\b|\b(co)?q10\b|\p{L}+")]
    private static partial Regex Word();

    /// <summary>A comma inside a number separates nothing.</summary>
    [GeneratedRegex(
        @";|(?<![0-9]),|,(?![0-9])|\+|&| and | plus |/(?! ?[0-9.]* ?(kg|d\b|day|ml|dose))",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Separator();

    [GeneratedRegex(
        @"\bper +([0-9.]+ *(?=ml))?(day|kg|ml|dose|os|week|rectum|tube|tablet|actuation)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex PerSomething();
}
