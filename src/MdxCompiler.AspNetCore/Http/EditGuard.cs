using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.Extensions.DependencyInjection;

namespace MdxCompiler.AspNetCore.Http;

/// <summary>
/// Applies the edit policy after the host has let a request in as a reader. It is not endpoint metadata, because
/// there it would replace the host's fallback policy, and <c>AllowAnonymous</c> would lift it.
/// </summary>
internal sealed class EditGuard(string policyName)
{
    public async Task RequireEditor(HttpContext context, RequestDelegate next)
    {
        AuthorizationPolicy policy = await FindPolicyAsync(context);
        PolicyAuthorizationResult result = await AuthorizeAsync(context, policy);
        var responder = context.RequestServices.GetRequiredService<IAuthorizationMiddlewareResultHandler>();
        await responder.HandleAsync(next, context, policy, result);
    }

    public async Task<bool> IsEditorAsync(HttpContext context) =>
        (await AuthorizeAsync(context, await FindPolicyAsync(context))).Succeeded;

    // The evaluator also signs the caller in by the policy's own authentication schemes.
    private static async Task<PolicyAuthorizationResult> AuthorizeAsync(HttpContext context, AuthorizationPolicy policy)
    {
        var evaluator = context.RequestServices.GetRequiredService<IPolicyEvaluator>();
        var authentication = await evaluator.AuthenticateAsync(policy, context);
        return await evaluator.AuthorizeAsync(policy, authentication, context, resource: context);
    }

    private async Task<AuthorizationPolicy> FindPolicyAsync(HttpContext context) =>
        await context.RequestServices.GetRequiredService<IAuthorizationPolicyProvider>().GetPolicyAsync(policyName)
        ?? throw new InvalidOperationException($"The EditPolicy '{policyName}' is not one of the host's policies.");
}
