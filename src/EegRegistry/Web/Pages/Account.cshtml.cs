using System.Threading.RateLimiting;
using EegRegistry.Store;
using Microsoft.AspNetCore.Mvc;

namespace EegRegistry.Web.Pages;

internal sealed class AccountModel(Registry registry, PartitionedRateLimiter<string> triesByName)
    : RegistryPage(registry)
{
    public bool IsChanged { get; private set; }

    public void OnGet(bool changed) => IsChanged = changed;

    public async Task<IActionResult> OnPostAsync(string? present, string? password, string? again)
    {
        string name = User.Identity!.Name!;
        using var permit = triesByName.AttemptAcquire(name);
        if (!permit.IsAcquired)
        {
            return StatusCode(StatusCodes.Status429TooManyRequests);
        }

        if (password != again)
        {
            Failure = "The two new passwords differ. Nothing was changed.";
            return Page();
        }

        if (!Try(() => new Accounts(Registry, User.Actor()).ChangeOwnPassword(present ?? "", password ?? "")))
        {
            return Page();
        }

        await Access.SignIn(HttpContext, Registry.Database.Read(db => db.Account(name))!);
        return LocalRedirect("/account?changed=true");
    }
}
