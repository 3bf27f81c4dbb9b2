using Cardan.Rig.Service.Pages;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>What the OpenAPI document says beyond the routes' own types: the token, and the form of every failure.</summary>
internal static class ApiDocument
{
    private const string Token = "token";

    public static void Describe(OpenApiOptions options) => options
        .AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new()
            {
                Title = "Cardan Rig",
                Version = StandalonePage.SoftwareVersion,
                Description = "Quantities are SI unless a name carries a unit.",
            };
            document.AddComponent<IOpenApiSecurityScheme>(
                Token, new OpenApiSecurityScheme
                {
                    Type = SecuritySchemeType.Http,
                    Scheme = "bearer",
                    Description = "Web:AccessToken, where it is set.",
                });
            document.Security = [[], new() { [new(Token, document)] = [] }];
            return Task.CompletedTask;
        })
        .AddOperationTransformer(async (operation, context, cancel) => operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "A failure. 'detail' says what is wrong.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new()
                {
                    Schema = await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), null, cancel),
                },
            },
        });
}
