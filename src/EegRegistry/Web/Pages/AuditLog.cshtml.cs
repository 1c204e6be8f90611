using EegRegistry.Reports;
using EegRegistry.Store;
using Microsoft.AspNetCore.Authorization;

namespace EegRegistry.Web.Pages;

[Authorize(nameof(Role.Admin))]
internal sealed class AuditLogModel(Registry registry) : RegistryPage(registry)
{
    public const int PageSize = 100;

    public string? PatientCode { get; private set; }

    public List<AuditEntry> Entries { get; private set; } = [];

    public void OnGet(string? patient, long? before)
    {
        Audit("view audit log");
        PatientCode = patient?.Trim();
        Entries = Registry.Database.Read(db =>
            db.AuditEntries(
                PatientCode is null ? null : db.Patient(PatientCode)?.Id ?? 0,
                before ?? long.MaxValue,
                PageSize
            )
        );
    }

    public Table Table() =>
        new(
            [new("When", 1), new("Who", 1), new("Via", 1), new("What", 1), new("Patient", 1), new("Detail", 1)],
            Entries.ConvertAll(entry =>
                new[] { Local(entry.At), entry.Who, entry.Via, entry.Action, entry.Patient ?? "", entry.Detail }
            )
        );
}
