using System.CommandLine;
using Cosparse.IO;

namespace Cosparse.Cli;

/// <summary><c>cosparse convert IN -o OUT</c>.</summary>
internal sealed class ConvertCommand : FileCommand
{
    private readonly ValueOption _transpose = new(
        "--transpose", "LIST", "Reorder the axes, as NumPy does: 2,0,1 puts the last first.");

    private readonly Option<bool> _keepSparse = new("--keep-sparse")
    {
        Description = "Leave a sparse matrix sparse in .npz, .mat and .mtx.",
    };

    private readonly TableFlags _table = new();

    public ConvertCommand()
        : base(
            "convert",
            "Write an array in another format, with its values and type.",
            ("IN", "The array: FILE or FILE:NAME."),
            "The new file, whose extension names the format.") =>
        AddFileOptions([_transpose, _keepSparse, .. _table.All]);

    public override IReadOnlyList<string> Examples =>
    [
        "convert scan.mat:image -o image.tif",
        "convert brain.nii.gz --transpose 2,1,0 -o slices.tif",
        "convert operator.mtx --keep-sparse -o operator.npz",
        "convert scans --format npy -o arrays",
    ];

    protected override FileKinds Kinds => FileKinds.Arrays;

    protected override FileWork PrepareFiles(Invocation invocation)
    {
        int[]? order = _transpose.Text(invocation.Parsed) is string text ? OrderOf(text) : null;
        bool keepsSparse = invocation.Parsed.GetValue(_keepSparse);
        TableOptions table = _table.Read(invocation.Parsed);
        return (source, output, own) =>
        {
            own.Outputs.ReserveArray(output);
            using ArrayReader reader = Input.Open(source, table);
            var conversion = new Conversion(source, reader, output) { Order = order, KeepsSparse = keepsSparse };
            Outcome outcome = conversion.Run(own);
            return outcome with { Warnings = [.. reader.Notes, .. outcome.Warnings] };
        };
    }

    private int[] OrderOf(string text)
    {
        int[] order = [.. text.Split(',').Select(word => ValueOption.TryParseInteger(word, out int axis) ? axis : -1)];
        return order.Order().SequenceEqual(Enumerable.Range(0, order.Length))
            ? order
            : throw _transpose.Invalid(text, "each axis once, counted from 0, such as 2,0,1");
    }
}
