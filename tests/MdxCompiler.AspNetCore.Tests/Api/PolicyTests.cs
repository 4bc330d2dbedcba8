using System.Net;
using Microsoft.AspNetCore.Builder;
using static System.Net.HttpStatusCode;

namespace MdxCompiler.AspNetCore.Tests.Api;

/// <summary>Every route, under every combination of policies, for every combination that a user can pass.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class PolicyTests
{
    // Each policy is one letter, and a user's name lists those that the user passes.
    private const string Fallback = "F";
    private const string Read = "R";
    private const string Edit = "E";
    private const string Group = "G";

    private static readonly string[] Policies = [Fallback, Read, Edit, Group];

    /// <summary>What the host chains to <c>MapMdx()</c>.</summary>
    internal enum Convention
    {
        None,
        RequireAuthorization,
        AllowAnonymous,
    }

    [Test]
    [Category("Slow")]
    public async Task A_route_serves_just_those_who_pass_all_its_policies(
        [Values] bool hasFallback, [Values] bool hasRead, [Values] bool hasEdit, [Values] Convention convention)
    {
        await using TestHost host = await StartAsync(hasFallback, hasRead, hasEdit, convention);
        Assert.That(host.Routes.Count(), Is.GreaterThan(30));
        bool[] isInForce = [hasFallback, hasRead, hasEdit, convention == Convention.RequireAuthorization];
        foreach (string? user in UsersOf([.. Policies.Where((_, index) => isInForce[index])]))
        {
            (string, string)[] headers = user is null ? [] : [(TestHost.UserHeader, user)];
            bool mayRead = IsLetIn(user, takesReadPolicy: hasRead);
            bool mayEdit = mayRead && hasEdit && Passes(user, Edit);
            foreach ((HttpMethod method, string path) in host.Routes)
            {
                bool changes = path.StartsWith("/api/catalog", StringComparison.Ordinal) && method != HttpMethod.Get;
                bool isAllowed = path == "/api/health"
                    || (!path.StartsWith("/api", StringComparison.Ordinal) ? IsLetIn(user, takesReadPolicy: false)
                    : changes ? mayEdit
                    : mayRead);

                HttpStatusCode status = (await host.Client.Call(method, path, null, headers)).Status;

                Assert.That(status, Is.LessThan(InternalServerError), $"{method} {path} as {user}");
                Assert.That(status is Unauthorized or Forbidden, Is.EqualTo(!isAllowed), $"{method} {path} as {user}");
            }

            if (mayRead)
            {
                Answer permissions = await host.Client.Get("api/permissions", headers);
                Assert.That((bool)permissions.Json["canEdit"]!, Is.EqualTo(mayEdit), user);
            }
        }

        // ASP.NET Core applies the fallback policy only to a route that names no other.
        bool IsLetIn(string? user, bool takesReadPolicy)
        {
            bool takesGroupPolicy = convention == Convention.RequireAuthorization;
            bool takesFallback = hasFallback && !takesReadPolicy && !takesGroupPolicy;
            return convention == Convention.AllowAnonymous
                || ((!takesReadPolicy || Passes(user, Read))
                    && (!takesGroupPolicy || Passes(user, Group))
                    && (!takesFallback || Passes(user, Fallback)));
        }
    }

    [TestCase(null, Unauthorized, 1)]
    [TestCase("user-E", Forbidden, 1)]
    [TestCase("user-F", Forbidden, 1)]
    [TestCase("user-FE", OK, 2)]
    public async Task A_change_takes_the_fallback_policy_as_well(string? user, HttpStatusCode status, int members)
    {
        await using TestHost host = await StartAsync(hasFallback: true, hasRead: false, hasEdit: true, Convention.None);
        (string, string)[] headers = user is null ? [] : [(TestHost.UserHeader, user)];

        Answer answer =
            await host.Client.Post("api/catalog/members?cube=Shop", new { name = "A", formula = "1" }, headers);

        Assert.That(answer.Status, Is.EqualTo(status));
        Assert.That(host.Catalog.GetMembers("Shop"), Has.Exactly(members).Items);
    }

    // Nobody, and a user for each subset of the policies.
    private static IEnumerable<string?> UsersOf(string[] policies) => Enumerable.Range(0, 1 << policies.Length)
        .Select(bits => $"user-{string.Concat(policies.Where((_, index) => (bits & (1 << index)) != 0))}")
        .Prepend(null);

    private static bool Passes(string? user, string policy) => user?.Contains(policy, StringComparison.Ordinal) == true;

    private static Task<TestHost> StartAsync(bool hasFallback, bool hasRead, bool hasEdit, Convention convention) =>
        TestHost.StartAsync(
            options =>
            {
                options.ReadPolicy = hasRead ? Read : null;
                options.EditPolicy = hasEdit ? Edit : null;
            },
            addPolicies: options =>
            {
                foreach (string policy in Policies)
                {
                    options.AddPolicy(policy, builder =>
                        builder.RequireAssertion(context => Passes(context.User.Identity?.Name, policy)));
                }

                options.FallbackPolicy = hasFallback ? options.GetPolicy(Fallback) : null;
            },
            addConventions: routes => _ = convention switch
            {
                Convention.RequireAuthorization => routes.RequireAuthorization(Group),
                Convention.AllowAnonymous => routes.AllowAnonymous(),
                _ => routes,
            });
}
