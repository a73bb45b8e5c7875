using Cosparse.Experiments;

namespace Cosparse.Cli;

/// <summary>Chooses the panel for each kind of result that an experiment has.</summary>
internal static class Exhibits
{
    public static Figure Draw(IEnumerable<Exhibit> exhibits, int columns = Reproduction.UsualColumns) =>
        new([.. exhibits.Select(PanelOf)], columns);

    public static Panel PanelOf(Exhibit exhibit) => exhibit switch
    {
        Picture each => new PicturePanel(each.Title, each.Caption, each.Values, each.Black, each.White),
        Chart chart => new CurvePanel(chart),
        RateMap map => new RateMapPanel(map),
        _ => throw new ArgumentOutOfRangeException(nameof(exhibit)),
    };
}
