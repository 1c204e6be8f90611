using System.Text.RegularExpressions;

namespace EegRegistry.Clinical;

/// <param name="Name">The lower-case generic name.</param>
/// <param name="Spellings">Brands, abbreviations and other names, with spaces between them.</param>
/// <param name="AltersEeg">A benzodiazepine or barbiturate, which adds fast activity of its own.</param>
internal sealed record Drug(string Name, string Atc, string? RxNorm, string Spellings, bool AltersEeg = false);

/// <summary>The drug catalogue. <see cref="DrugText"/> finds its drugs in what people write.</summary>
internal static partial class Drugs
{
    public static readonly Drug[] All =
    [
        new(
            "valproate",
            "N03AG01",
            "40254",
            "vpa valproic valproato divalproex depakote depakene depakine depakin epilim orfiril convulex"
        ),
        new("topiramate", "N03AX11", "38404", "tpm topamax trokendi qudexy"),
        new("clobazam", "N05BA09", "21241", "clb onfi frisium sympazan urbanyl", AltersEeg: true),
        new("lamotrigine", "N03AX09", "28439", "ltg lamictal"),
        new("levetiracetam", "N03AX14", "114477", "lev keppra spritam"),
        new("ethosuximide", "N03AD01", "4135", "esm zarontin"),
        new("clonazepam", "N03AE01", "2598", "czp klonopin rivotril", AltersEeg: true),
        new("clorazepate", "N05BA05", "2353", "tranxene tranxilium", AltersEeg: true),
        new("zonisamide", "N03AX15", "39998", "zns zonegran"),
        new("phenobarbital", "N03AA02", "8134", "pb phenobarbitone luminal gardenal", AltersEeg: true),
        new("lacosamide", "N03AX18", "623400", "lcm vimpat"),
        new("primidone", "N03AA03", "8691", "prm mysoline", AltersEeg: true),
        new("midazolam", "N05CD08", "6960", "mdz versed buccolam nayzilam dormicum", AltersEeg: true),
        new("prednisone", "H02AB07", "8640", "pse deltasone"),
        new("imipramine", "N06AA02", "5691", "imi tofranil"),
        new("piracetam", "N06BX03", "8351", "pa nootropil"),
        new("atomoxetine", "N06BA09", "38400", "atx strattera"),
        new("coenzyme q10", "C01EB09", "21406", "q10 coq10 ubidecarenone ubiquinone"),
        new("immunoglobulin", "J06BA02", null, "ivig"),
        new("carbamazepine", "N03AF01", "2002", "cbz tegretol carbatrol"),
        new("oxcarbazepine", "N03AF02", "32624", "oxc trileptal oxtellar"),
        new("phenytoin", "N03AB02", "8183", "pht dilantin epanutin"),
        new("vigabatrin", "N03AG04", "14851", "vgb sabril"),
        new("rufinamide", "N03AF03", "69036", "ruf rfm banzel inovelon"),
        new("perampanel", "N03AX22", "1356552", "per fycompa"),
        new("brivaracetam", "N03AX23", "1739745", "brv briviact"),
        new("cannabidiol", "N03AX24", "2045371", "cbd epidiolex epidyolex"),
        new("fenfluramine", "N03AX26", "4328", "ffa fintepla"),
        new("stiripentol", "N03AX17", "2054968", "stp diacomit"),
        new("felbamate", "N03AX10", "24812", "fbm felbatol taloxa"),
        new("cenobamate", "N03AX25", "2265690", "cnb xcopri ontozry"),
        new("sultiame", "N03AX03", "10240", "stm sulthiame ospolot"),
        new("diazepam", "N05BA01", "3322", "dzp valium diastat valtoco stesolid", AltersEeg: true),
        new("gabapentin", "N02BF01", "25480", "gbp neurontin n03ax12"),
    ];

    /// <summary>Benzodiazepines and barbiturates outside the catalogue are kept as typed, but still flagged.</summary>
    private static readonly string[] SedativeEndings = ["azepam", "azolam", "barbit"];

    public static Drug? Named(string name) => Array.Find(All, drug => drug.Name == name);

    public static Drug? FromCode(string code) =>
        Array.Find(All, drug => drug.RxNorm == code) ?? (AtcShape().IsMatch(code) ? DrugText.ByCode(code) : null);

    public static bool AltersEeg(string name) =>
        Named(name)?.AltersEeg
        ?? SedativeEndings.Any(ending => name.Contains(ending, StringComparison.OrdinalIgnoreCase));

    [GeneratedRegex(@"^[A-Z]\d\d[A-Z]{2}\d\d$")]
    private static partial Regex AtcShape();
}
