using YamlDotNet.RepresentationModel;

namespace MdxCompiler.Sources.Yaml;

/// <summary>Loads a YAML model: cubes that are each one flat table.</summary>
internal static class YamlModelLoader
{
    public static IReadOnlyList<Cube> Load(LoadContext load, YamlNode root)
    {
        var model = new YamlEntry(load.Path, root, "cubes");

        // The whole model is checked before any data is read.
        YamlCube[] cubes = [.. model.List("cubes", YamlCube.Keys).Select(cube => new YamlCube(cube, load))];
        return cubes.Length == 0
            ? throw model.Error("cubes", "The model has no cubes.")
            : [.. cubes.Select(cube => cube.Load())];
    }
}
