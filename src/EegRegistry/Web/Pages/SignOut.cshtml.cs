using EegRegistry.Store;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Mvc;

namespace EegRegistry.Web.Pages;

internal sealed class SignOutModel(Registry registry) : RegistryPage(registry)
{
    public IActionResult OnGet() => LocalRedirect("/");

    public async Task<IActionResult> OnPostAsync()
    {
        Audit("sign out");
        await HttpContext.SignOutAsync();
        return LocalRedirect("/sign-in");
    }
}
