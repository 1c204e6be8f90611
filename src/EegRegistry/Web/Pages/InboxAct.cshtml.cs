using EegRegistry.Pipeline;
using EegRegistry.Store;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace EegRegistry.Web.Pages;

/// <summary>What the Inbox page's buttons do.</summary>
[Authorize(nameof(Role.Editor))]
internal sealed class InboxActModel(Registry registry) : RegistryPage(registry)
{
    public IActionResult OnGet() => LocalRedirect("/inbox");

    public async Task<IActionResult> OnPostAsync(InboxAct? act, long row, string? reason)
    {
        switch (act)
        {
            case InboxAct.RemoveRow:
                long correction = 0;
                return Try(() => correction = Fix.RemoveRow(row, reason ?? ""))
                    ? await Done(correction, "/inbox")
                    : Page();
            case InboxAct.RetryAnalyses:
                Registry.Database.Write(db => db.OweAll());
                Audit("retry analyses");
                await Ring(Stage.Analyse);
                return OnGet();
            case InboxAct.RetryDeliveries:
                Registry.Database.Write(db => db.ReleaseHeld(address: null));
                Audit("retry deliveries");
                await Ring(Stage.Push, Stage.Hl7);
                return OnGet();
            default:
                return BadRequest();
        }
    }
}
