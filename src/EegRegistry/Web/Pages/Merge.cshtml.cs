using EegRegistry.Answers;
using EegRegistry.Store;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace EegRegistry.Web.Pages;

/// <summary>Two steps, as for assigning a recording.</summary>
[Authorize(nameof(Role.Editor))]
internal sealed class MergeModel(Registry registry) : RegistryPage(registry)
{
    public Dossier Absorbed { get; private set; } = null!;

    public Dossier? Survivor { get; private set; }

    public IActionResult OnGet(long id, string? into)
    {
        if (Registry.Database.Read(db => db.Patient(id)) is not { IsListed: true } patient)
        {
            return NotFound();
        }

        Absorbed = Registry.Database.Read(db => db.Dossier(patient));
        Audit("view patient", id);
        if (
            into is not null
            && Try(() => Survivor = Registry.Database.Read(db => db.Dossier(db.RequirePatient(into.Trim()))))
        )
        {
            Audit("view patient", Survivor!.Patient.Id);
        }

        return Page();
    }

    public async Task<IActionResult> OnPostAsync(long id, string? into, string? reason)
    {
        string code = Registry.Database.Read(db => db.Patient(id))?.Code ?? "";
        long correction = 0;
        if (!Try(() => correction = Fix.Merge(code, into ?? "", reason ?? "")))
        {
            return OnGet(id, into);
        }

        return await Done(correction, $"/patients/{Registry.Database.Read(db => db.RequirePatient(code)).Id}");
    }
}
