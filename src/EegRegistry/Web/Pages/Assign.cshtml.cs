using EegRegistry.Clinical;
using EegRegistry.Store;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace EegRegistry.Web.Pages;

/// <summary>Two steps, so that a slip of the finger cannot file an EEG under the wrong child.</summary>
[Authorize(nameof(Role.Editor))]
internal sealed class AssignModel(Registry registry) : RegistryPage(registry)
{
    public RecordingFacts Facts { get; private set; } = null!;

    public List<string> Paths { get; private set; } = [];

    public List<Problem> Problems { get; private set; } = [];

    public Patient? Chosen { get; private set; }

    /// <summary>Whose it is now; null while it is held.</summary>
    public Patient? Owner { get; private set; }

    public IActionResult OnGet(long id, string? patient)
    {
        var (recording, files) = Registry.Database.Read(db => (db.Recording(id), db.FilesOf(id)));
        if (recording is null)
        {
            return NotFound();
        }

        (Facts, Paths) = (Json.Read<RecordingFacts>(recording.Facts), files.ConvertAll(file => file.Path));
        Problems =
        [
            .. files
                .SelectMany(file => Json.Read<List<Problem>>(file.Problems))
                .Where(problem => problem.Effect == Effect.Hold)
                .Distinct(),
        ];
        Chosen = patient is null ? null : Registry.Database.Read(db => db.FindPatient(patient.Trim()))?.ToPatient();
        Failure ??= patient is not null && Chosen is null ? $"There is no patient {Problem.Quote(patient)}." : null;
        Owner = recording.PatientId is { } owner ? Registry.Database.Read(db => db.Patient(owner))?.ToPatient() : null;
        Audit("view held recording", Chosen?.Id ?? Owner?.Id, $"recording {id}");
        return Page();
    }

    public async Task<IActionResult> OnPostAsync(long id, string? patient, string? date, string? reason)
    {
        long correction = 0;
        bool isAssigned = Try(() =>
        {
            if (!string.IsNullOrWhiteSpace(date))
            {
                Fix.SetDate($"{id}", date.Trim(), reason ?? "");
            }

            correction = Fix.Assign($"{id}", patient ?? "", reason ?? "");
        });
        if (!isAssigned)
        {
            return OnGet(id, patient);
        }

        if (Fix.StillHeld(correction) is { } problem)
        {
            Failure = $"It is assigned, but still held. {problem.Cause} Give its date below.";
            return OnGet(id, patient);
        }

        return await Done(correction, $"/patients/{Registry.Database.Read(db => db.Recording(id)!.PatientId)}");
    }
}
