using EegRegistry.Answers;
using EegRegistry.Pipeline;
using EegRegistry.Reports;
using EegRegistry.Store;
using Microsoft.AspNetCore.Mvc;

namespace EegRegistry.Web.Pages;

internal sealed class PatientModel(Registry registry) : RegistryPage(registry)
{
    public Findings Findings { get; private set; } = null!;

    public PatientReport Report { get; private set; } = null!;

    public List<StoredReport> Reports { get; private set; } = [];

    public bool HasFhir { get; private set; }

    /// <summary>The latest PDF does not show everything yet.</summary>
    public bool IsBehind { get; private set; }

    public IActionResult OnGet(long id)
    {
        var result = Registry.Database.Read(db => Load(db, id));
        if (result is Microsoft.AspNetCore.Mvc.RazorPages.PageResult)
        {
            Audit("view patient", id);
        }

        return result;
    }

    private IActionResult Load(Session db, long id)
    {
        if (db.Patient(id) is not { IsListed: true } patient)
        {
            return db.Patient(id)?.MergedInto is { } survivor ? LocalRedirect($"/patients/{survivor}") : NotFound();
        }

        Findings = Reporting.FindingsOf(db, patient);
        Report = new PatientReport(Findings, new Reporting(Registry).Letterhead(db, id));
        (Reports, HasFhir) = (db.Reports(id), db.Outbox(id).Count > 0);
        IsBehind =
            patient.ReportedRevision < patient.Revision || Findings.Dossier.Studies.Any(study => study.IsWaiting);
        return Page();
    }
}
