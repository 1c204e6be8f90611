using EegRegistry.Answers;
using EegRegistry.Store;
using Microsoft.AspNetCore.Mvc;

namespace EegRegistry.Web.Pages;

[BindProperties(SupportsGet = true)]
internal sealed class PatientsModel(Registry registry) : RegistryPage(registry)
{
    public const int PageSize = 50;

    public static readonly (string Key, string Title, bool IsNumber)[] Columns =
    [
        ("id", "Id", false),
        ("name", "Name", false),
        ("born", "Born", false),
        ("diagnosis", "Diagnosis", false),
        ("eegs", "EEGs", true),
        ("last", "Last EEG", false),
        ("mse", "Entropy", true),
        ("trend", "Trend", false),
    ];

    public string? Q { get; set; }

    public string Sort { get; set; } = "id";

    public bool Descending { get; set; }

    public int Number { get; set; }

    public int Total { get; private set; }

    public int Pages => Math.Max(1, (Total + PageSize - 1) / PageSize);

    internal List<Row> Rows { get; private set; } = [];

    public void OnGet()
    {
        Audit("list patients");
        string[] words = (Q ?? "").Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        var (patients, counts, details) = Registry.Database.Read(db =>
            (db.Patients(), db.RecordingCounts(), db.SummaryDetails())
        );
        var rows = patients
            .Where(patient =>
                words.All(word =>
                    Prose
                        .Fold($"{patient.Code} {patient.Name} {patient.BirthDate} {patient.Diagnosis}")
                        .Contains(Prose.Fold(word), StringComparison.Ordinal)
                )
            )
            .Select(patient => new Row(
                patient,
                counts.GetValueOrDefault(patient.Id).Count,
                counts.GetValueOrDefault(patient.Id).Last,
                details.GetValueOrDefault(patient.Id)
            ))
            .ToList();
        Total = rows.Count;
        Number = Math.Clamp(Number, 1, Pages);

        // A missing value sorts last either way.
        var known = rows.OrderBy(row => Key(row) is null);
        Rows =
        [
            .. (Descending ? known.ThenByDescending(Key) : known.ThenBy(Key))
                .Skip((Number - 1) * PageSize)
                .Take(PageSize),
        ];
    }

    private IComparable? Key(Row row) =>
        Sort switch
        {
            "name" => row.Patient.Name is { } name ? Prose.Fold(name) : null,
            "born" => row.Patient.BirthDate,
            "diagnosis" => row.Patient.Diagnosis?.ToLowerInvariant(),
            "eegs" => row.Recordings,
            "last" => row.Last,
            "mse" => row.Details?.LastIndex,
            "trend" => row.Details?.Trend,
            _ => row.Patient.Code,
        };

    internal sealed record Row(PatientRow Patient, long Recordings, string? Last, SummaryDetails? Details);
}
