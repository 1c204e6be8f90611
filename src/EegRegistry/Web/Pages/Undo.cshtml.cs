using EegRegistry.Store;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace EegRegistry.Web.Pages;

[Authorize(nameof(Role.Editor))]
internal sealed class UndoModel(Registry registry) : RegistryPage(registry)
{
    public IActionResult OnGet() => LocalRedirect("/corrections");

    public async Task<IActionResult> OnPostAsync(long id, string? back)
    {
        if (!Try(() => Fix.Undo(id)))
        {
            return Page();
        }

        // Undoing an assignment, or the adding of a child, can take away the page that it was done from.
        var kind = Registry.Database.Read(db => db.Correction(id))?.Kind;
        return await Done(
            id,
            kind is CorrectionKind.EnterPatient or CorrectionKind.Assign or CorrectionKind.SetDate
                ? "/corrections"
                : back
        );
    }
}
