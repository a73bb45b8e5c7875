using System.Globalization;
using System.Text;
using Cosparse.Numerics;
using Cosparse.Tests;

namespace Cosparse.IO.Tests;

public sealed class SeriesTableTests
{
    [Theory]
    [InlineData("2020-01-31", "2020-02-01", "2020-03-15")]
    [InlineData("2020/1/31", "2020/2/1", "2020/3/15")]
    [InlineData("31/01/2020", "01/02/2020", "15/03/2020")]
    [InlineData("1/31/20", "2/1/20", "3/15/20")]
    [InlineData("31.1.2020", "1.2.2020", "15.3.2020")]
    [InlineData("20200131", "20200201", "20200315")]
    [InlineData("31-Jan-2020", "1-Feb-2020", "15-Mar-2020")]
    [InlineData("Friday, January 31st, 2020", "Sat, Feb 1, 2020", "March 15 2020")]
    [InlineData("31. Januar 2020", "1 février 2020", "15 de marzo de 2020")]
    [InlineData("2020年1月31日", "2020年2月1日", "2020年3月15日")]
    [InlineData("2020-01-31 00:00:00", "2020-02-01T00:00", "3/15/2020 12:00 AM")]
    public void DatesAreTheSameHoweverTheyAreSpelled(string first, string second, string third)
    {
        SeriesTable series = Read($"Date;y\n{third};3\n{second};2\n{first};1\n");

        Assert.Equal(["2020-01-31", "2020-02-01", "2020-03-15"], TimesOf(series));
        Assert.Equal([1, 2, 3], series.Values.ToArray());
        Assert.Equal([0, 1, 44], series.Times.ToArray());
        Assert.True(series.IsReordered);
    }

    [Theory]
    [InlineData("d,y\n31/12/99,1\n01/01/00,2\n", "1999-12-31 2000-01-01")]
    [InlineData("d,y\n11/12/2019,1\n12/12/2019,2\n01/01/2020,3\n01/02/2020,4\n02/01/2020,5\n", "2019-11-12 2020-02-01")]
    [InlineData("d,y\n2020-Q4,1\n2021-Q1,2\n", "2020-10-01 2021-01-01")]
    [InlineData(
        "d,y\n2020-03-29T01:30+01:00,1\n2020-03-29T03:00+02:00,2\n", "2020-03-29T00:30:00Z 2020-03-29T01:00:00Z")]
    [InlineData("d,t,y\n2020-01-01,23:00,1\n2020-01-02,01:00:00.5,2\n", "2020-01-01T23:00:00 2020-01-02T01:00:00.5")]
    [InlineData("d,t,y\n2020-01-01,09:00,1\n2020-01-01,10:00,2\n", "09:00:00 10:00:00")]
    [InlineData("t,y\n23:59:00,1\n00:01:00,2\n", "23:59:00 00:01:00")]
    [InlineData("made,date,y\n2021-05-05,2020-01-01,1\n2021-05-05,2020-01-02,2\n", "2020-01-01 2020-01-02")]
    [InlineData(",Year,y\n0,1991,2\n1,1990,1\n", "1990 1991")]
    [InlineData("year,month,y\n1990,11,1\n1990,12,2\n1991,1,3\n", "0 2")]
    [InlineData("0.5 1\n0.7 2\n", "0.5 0.7")]
    public void TheTimesAreFound(string text, string ends)
    {
        SeriesTable series = Read(text);

        Assert.Equal(ends, $"{TimesOf(series)[0]} {TimesOf(series)[^1]}");
        Assert.Equal(series.Values.ToArray().Select((_, row) => row + 1.0), series.Values.ToArray());
    }

    [Fact]
    public void MonthsAreEquallyLong()
    {
        double[] days = Read("d,y\n2021-01-31,1\n2021-02-28,2\n2021-04-30,3\n").Times.ToArray();

        Assert.Equal(2 * (days[1] - days[0]), days[2] - days[1], 1e-6);
    }

    [Fact]
    public void AFallingQuantityIsNotTakenForReversedTimes() =>
        Assert.Equal([1, 2, 3], Read("fuel,y\n9,1\n8,2\n6,3\n", "y").Values.ToArray());

    [Fact]
    public void RepeatedAndMissingTimesAreNoted()
    {
        TextTable table = Table("d,y\n2020-01-02,3\n2020-01-01,2\n,9\n2020-01-01,1\n", new());

        var series = SeriesTable.Of(table, null, null);

        Assert.Equal([1, 2, 3], series.Values.ToArray());
        Assert.True(series.Times.IsEmpty);
        Assert.Equal(2, table.Notes.Count);
    }

    [Fact]
    public void DayAndMonthAreNotGuessed()
    {
        const string Text = "d,y\n01/01/2020,1\n01/02/2020,2\n01/03/2020,3\n";

        string message = Assert.Throws<InvalidDataException>(() => Read(Text)).Message;
        var series = SeriesTable.Of(Table(Text, new() { DateOrder = DateOrder.DayMonthYear }), null, null);

        Assert.Matches("Line 3 has '01/02/2020'.* dmy or mdy", message);
        Assert.Equal("2020-03-01", series.TimeOf(2));
    }

    [Theory]
    [InlineData("utf-16", "Größe")]
    [InlineData("utf-16BE", "温度")]
    [InlineData("windows-1252", "Größe")]
    [InlineData("windows-1251", "Уровень")]
    [InlineData("cp932", "温度")]
    public void AColumnIsFoundInAnyEncodingAndCase(string encoding, string name)
    {
        byte[] file = TextDecoding.Named(encoding)!
            .GetBytes($"other;{name.ToUpperInvariant()} (m)\r\n5;1,5\r\n5;2\r\n");

        var series = SeriesTable.Of(new(new MemoryStream(file), new() { Wanted = [name] }), name, null);

        Assert.Equal([1.5, 2], series.Values.ToArray());
    }

    [Fact]
    public void ADamagedTableGivesASeriesOrAClearError()
    {
        const string Text =
            "Title\nDate;Time;\"y (m)\"\n31.12.99;23:00;1,5\n01.01.00;01:00+01:00;NA\n13.01.00;9:00;2\n";
        const string Alphabet = "0123456789;,.:/-\"\n \tQe#";
        var random = new Random(1);
        int read = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            char[] text = [.. Text[..^(trial % 3 == 0 ? random.Next(Text.Length) : 0)]];
            for (int slip = trial % 4; slip > 0; slip--)
            {
                text[random.Next(text.Length)] = Alphabet[random.Next(Alphabet.Length)];
            }

            Exception? error = Record.Exception(() => Read(new string(text)).Times.ToArray());

            Assert.True(error is null or InvalidDataException or InvalidInputException, $"{new string(text)}{error}");
            read += error is null ? 1 : 0;
        }

        Assert.InRange(read, 500, 2900);
    }

    [Fact]
    public void AFileIsReadWithItsDatesAndWrittenWithAFitInAnyCulture()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder["in.csv"], "day;y\n04/01/2020;9,5\n01/01/2020;1,25\n;7\n02/01/2020;-1\n");
        CultureInfo usual = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";

        var series = SeriesTable.Read(
            folder["in.csv"], options: new() { DateOrder = DateOrder.DayMonthYear, Missing = "-1" });
        try
        {
            CultureInfo.CurrentCulture = commas;
            series.WriteFit(folder["out.csv"], (double[])[1.5, 1.5, 9], changePoints: [2], outliers: [0]);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }

        Assert.Equal([new(2020, 1, 1), new(2020, 1, 2), new(2020, 1, 4)], series.Dates);
        Assert.Equal([0, 1, 3], series.Times.ToArray());
        Assert.Equal(("day", false), (series.TimeUnit, series.IsWholeFile));
        Assert.Equal("rows-without-time", Assert.Single(series.Notices).Code);
        Assert.Equal(
            "day,y,fit,segment,outlier\n2020-01-01,1.25,1.5,0,1\n2020-01-02,,1.5,0,0\n2020-01-04,9.5,9,1,0\n",
            File.ReadAllText(folder["out.csv"]));
    }

    [Fact]
    public void AVectorHasNoColumnsAndTakesOnlyItsOwnFit()
    {
        using var folder = new TemporaryFolder();
        double[] values = [3, 1, 2];
        ArrayFile.Write(folder["y.npy"], new NdArray<double>(new(3), values));

        var series = SeriesTable.Read(folder["y.npy"], options: new() { HasHeader = true });

        Assert.Equal(values, series.Values.ToArray());
        Assert.Equal((0, 0, "row"), (series.Times.Length, series.Dates.Count, series.TimeUnit));
        Assert.Equal("option-ignored", Assert.Single(series.Notices).Code);
        Assert.All(
            (Action[])
            [
                () => SeriesTable.Read(""),
                () => SeriesTable.Read(folder["y.npy"], column: "y"),
                () => series.WriteFit(folder["out.csv"], values.AsMemory(1), [], []),
                () => series.WriteFit(folder["out.csv"], values, [2, 1], []),
                () => series.WriteFit(folder["out.csv"], values, [], [3]),
                () => _ = new TableOptions { Separator = '.' },
                () => _ = new TableOptions { DecimalMark = ';' },
            ],
            misuse => Assert.Throws<InvalidInputException>(misuse));
        Assert.Equal(["y.npy"], folder.Contents);
    }

    private static TextTable Table(string text, TableOptions options) =>
        new(new MemoryStream(Encoding.UTF8.GetBytes(text)), options);

    private static SeriesTable Read(string text, string? column = null) =>
        SeriesTable.Of(Table(text, new()), column, null);

    private static string[] TimesOf(SeriesTable series) =>
        [.. series.Values.ToArray().Select((_, row) => series.TimeOf(row))];
}
