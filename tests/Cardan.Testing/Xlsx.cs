using System.IO.Compression;
using System.Security;
using System.Text;

namespace Cardan.Testing;

/// <summary>Writes a workbook with the least that ECMA-376 asks for.</summary>
public static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <param name="sheets">A cell is a number, a text, a DateTime, a DateOnly, a TimeOnly or null.</param>
    public static byte[] Of(params (string Name, IEnumerable<object?[]> Rows)[] sheets)
    {
        string Each(Func<string, int, string> element) => string.Concat(sheets.Select((sheet, n) => element(sheet.Name, n + 1)));
        var list = Each((name, n) => $"<sheet name='{name}' sheetId='{n}' r:id='s{n}'/>");
        var links = Each((_, n) => $"<Relationship Id='s{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>");
        const string Formats = "<xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='14'/><xf numFmtId='21'/>";
        return Zip(
        [
            ("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{list}</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"{links}<Relationship Id='styles' Type='{Relations}/styles' Target='styles.xml'/></Relationships>"),
            ("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs>{Formats}</cellXfs></styleSheet>"),
            .. sheets.Select((sheet, n) => ($"xl/worksheets/sheet{n + 1}.xml",
                $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(sheet.Rows.Select(Row))}</sheetData></worksheet>")),
        ]);
    }

    public static byte[] Zip(params (string Name, string Text)[] parts)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                using var part = zip.CreateEntry(name).Open();
                part.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }

    private static string Row(object?[] cells, int row) =>
        $"<row r='{row + 1}'>{string.Concat(cells.Select((cell, column) => Cell(cell, $"{(char)('A' + column)}{row + 1}")))}</row>";

    private static string Cell(object? cell, string place)
    {
        var (style, number) = cell switch
        {
            DateTime moment => (1, moment.ToOADate()),
            DateOnly date => (2, date.ToDateTime(default).ToOADate()),
            TimeOnly time => (3, time.ToTimeSpan().TotalDays),
            _ => (0, cell),
        };
        return cell switch
        {
            null => "",
            string text => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            _ => FormattableString.Invariant($"<c r='{place}' s='{style}'><v>{number}</v></c>"),
        };
    }
}
