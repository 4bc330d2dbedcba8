namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    public static Problem CubeNotFound(string cube, string hint) =>
        new("MDX2001", $"MDX cube '{cube}' not found.{hint}");

    public static Problem NoMatchingSignature(string signature, string hint) =>
        new("MDX2002", $"No function matches signature '{signature}'.{hint}");

    public static Problem WrongType(string expected, string actual, string hint = "") =>
        new("MDX2003", $"Expected {expected} here, but this is {actual}.{hint}");

    public static Problem ListOfValues() =>
        new(
            "MDX2003",
            "IN takes a member and a set of members, as in [Status].CurrentMember IN {[Status].[Done]}. "
            + "To test a value write x = 'a' OR x = 'b', or x MATCHES 'a|b'.");

    public static Problem ObjectNotFound(string name, string cube, string hint) =>
        new("MDX2004", $"MDX object '{name}' not found in cube '{cube}'.{hint}");

    public static Problem MemberIsSet(string member) =>
        new("MDX2005", $"Member expression '{member}' must not be a set. Wrap the set in Aggregate, Sum or Count.");

    public static Problem SetIsNotSet(string name) => new("MDX2006", $"Set expression '{name}' must be a set.");

    public static Problem RepeatedHierarchy(string hierarchy, string hint = "") =>
        new("MDX2007", $"Tuple contains more than one member of hierarchy '{hierarchy}'.{hint}");

    public static Problem MixedHierarchies(string function) =>
        new("MDX2008", $"All arguments to function '{function}' must have same hierarchy.");

    public static Problem HierarchyOnTwoAxes(string hierarchy) =>
        new("MDX2009", $"Hierarchy '{hierarchy}' appears in more than one independent axis.");

    public static Problem DuplicateAxis(int axis) => new("MDX2010", $"Axis {axis} is given twice.");

    public static Problem MissingAxis(int axis) =>
        new("MDX2011", $"Axes must be numbered from 0 without gaps; axis {axis} is missing.");

    public static Problem CircularSet(string name) => new("MDX2012", $"Set '{name}' is defined in terms of itself.");

    public static Problem DuplicateDefinition(string name) => new("MDX2013", $"'{name}' is defined twice.");

    public static Problem MemberWithoutHierarchy(string name) =>
        new("MDX2014", $"Calculated member '{name}' must start with its hierarchy or parent, as in [Measures].[Name].");

    public static Problem ParentIsLeaf(string parent) =>
        new("MDX2015", $"'{parent}' is at the lowest level, so it cannot be the parent of a calculated member.");

    public static Problem MustBeConstant(string what) => new("MDX2016", $"{what} must be a constant.");

    public static Problem NoTimeDimension(string function) =>
        new("MDX2017", $"Function '{function}' needs a member here, because the cube has no time dimension.");

    public static Problem InvalidCall(string function, string reason) =>
        new("MDX2018", $"Invalid call to '{function}': {reason}");

    public static Problem NotTimeHierarchy(string function) =>
        new("MDX2019", $"Argument to function '{function}' must belong to Time hierarchy.");

    public static Problem UnknownParameter(string name, string hint) =>
        new("MDX2020", $"Unknown parameter '{name}'.{hint}");

    public static Problem ParameterDefinedTwice(string name) =>
        new("MDX2021", $"Parameter '{name}' is defined more than once in this statement. Use ParamRef to refer to it.");

    public static Problem CircularParameter(string name) =>
        new("MDX2022", $"The default of parameter '{name}' is defined in terms of itself.");

    public static Problem InconsistentDefault(string name, string type) =>
        new(
            "MDX2023",
            $"Default value of parameter '{name}' is not consistent with the parameter type: "
            + $"it must be a member or a set of members of {type}.");

    public static Problem ValidMeasureOfCalculated(string measure) =>
        new(
            "MDX2024",
            $"The function ValidMeasure cannot be used with the measure '{measure}' because it is a calculated "
            + "member.");

    public static Problem UnknownProperty(string name, string hint) =>
        new("MDX2025", $"There is no property '{name}', so it is ignored.{hint}", DiagnosticSeverity.Warning);

    public static Problem NeverTheSame(string left, string right) =>
        new(
            "MDX2026",
            $"{left} IS {right} is always false. Add .CurrentMember, "
            + ".Level or .Hierarchy so that both sides are of one kind.",
            DiagnosticSeverity.Warning);

    public static Problem DefinitionIgnored(string name) =>
        new("MDX2027", $"'{name}' is defined twice; the first definition is used.", DiagnosticSeverity.Warning);
}
