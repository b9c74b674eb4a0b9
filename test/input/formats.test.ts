import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { readAssets, readHoldings } from "../../src/input/index.js";
import { read, refusalOf, tempFile, weekdays } from "./support.js";

const TEXT = "date,A,B\n2024-01-15,1.234,20\n2024-01-16,2.5,\n";
const READING = "A,B 2024-01-15,1.234,20 2024-01-16,2.5,";

describe("encodings", () => {
  test.each(["utf8", "utf16le", "utf16be", "utf32le"])("%s", async (encoding) => {
    expect((await read(iconv.encode(TEXT, encoding, { addBOM: true }))).shown).toBe(READING);
  });

  test("UTF-16 without a mark", async () => {
    expect((await read(iconv.encode(TEXT, "utf16le"))).shown).toBe(READING);
  });

  test.each([
    ["windows-1251", "Дата", "Газпром"],
    ["gbk", "日期", "贵州茅台"],
    ["cp932", "日付", "トヨタ"],
    ["cp949", "날짜", "삼성전자"],
    ["big5", "日期", "台積電"],
  ])("%s is known by its header", async (encoding, date, name) => {
    const { market, codes } = await read(iconv.encode(`${date},${name}\n2024-01-15,1\n`, encoding));
    expect([market.assets, codes]).toEqual([[name], []]);
  });

  test("accents are taken as Western European with a warning, even far down the file", async () => {
    const rows = weekdays(5000).map((date) => `${date},A,1\n`);
    const { market, codes } = await read(
      iconv.encode(`date,ticker,value\n${rows.join("")}2024-01-15,Nestlé,1`, "cp1252"),
    );
    expect([market.assets, codes]).toEqual([["A", "Nestlé"], ["guessed-encoding"]]);
  });

  test("another script is refused until its code page is named", async () => {
    const bytes = iconv.encode("date,Газпром\n2024-01-15,1\n", "koi8-r");
    expect(await refusalOf(read(bytes))).toContain("--encoding");
    expect((await read(bytes, { encoding: "koi8-r" })).market.assets).toEqual(["Газпром"]);
    expect(await refusalOf(read(bytes, { encoding: "klingon" }))).toContain("not a known encoding");
  });
});

test("lines are counted through every kind of line end, quoted line breaks and the borders of chunks", async () => {
  const rows = weekdays(9000).map((date) => `${date},1,"é\r\nè"\r\n`);
  const text = `date,close,note\r${rows.join("")}2060-01-01,x,\n`;
  expect(await refusalOf(read(text))).toContain("line 18002:");
});

test("gzip is known by its content, and a cut one is refused", async () => {
  const packed = gzipSync(TEXT);
  expect((await read(packed)).shown).toBe(READING);
  expect((await read(gzipSync("date,close\n2024-01-15,1"), {}, "IBM.csv.gz")).market.assets).toEqual(["IBM"]);
  expect(await refusalOf(read(packed.subarray(0, -6)))).toContain("damaged gzip");
});

describe("workbooks", () => {
  const day = (date: string) => ({ value: new Date(date), type: Date, format: "dd.mm.yyyy" });
  const prices = [
    [],
    [null, "Datum", "A", "B"],
    [null, day("2024-01-15"), 1.234, 20],
    [null, day("2024-01-16"), "2,5"],
  ];
  const book = (sheets: Record<string, unknown[][]>) =>
    writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data })) as never).toBuffer();

  test("each reader finds its own sheet, and numbers keep their value beside decimal commas", async () => {
    const bytes = await book({
      Notes: [["Made on", day("2024-02-01")]],
      Prices: prices,
      Held: [
        ["Ticker", "Shares"],
        ["A", 100],
      ],
    });
    expect((await read(bytes)).shown).toBe(READING);
    const file = tempFile(bytes, "book.xlsx");
    expect([...(await readHoldings(file, { sheet: "Prices" })).units]).toEqual([["A", 100]]);
    expect((await readAssets(file)).assets).toEqual(["A"]);
  });

  test("two sheets of prices need the option", async () => {
    const bytes = await book({
      Old: [
        ["date", "Z"],
        [day("2020-01-15"), 1],
      ],
      New: prices,
    });
    expect(await refusalOf(read(bytes))).toMatch(/several sheets: Old, New.*--sheet/);
    expect((await read(bytes, { sheet: "new" })).shown).toBe(READING);
    expect(await refusalOf(read(bytes, { sheet: "Nev" }))).toContain('Did you mean "New"?');
  });

  test("a refusal names the sheet and the row", async () => {
    const bytes = await book({ Prices: [...prices, [null, day("2024-01-17"), -1]] });
    expect(await refusalOf(read(bytes))).toContain('sheet "Prices", row 5: the price of A');
  });

  test("one that would unzip to more than the limit is refused unopened", async () => {
    const bytes = await book({ Prices: prices });
    bytes.writeUInt32LE(2 ** 30, bytes.indexOf("PK\x01\x02", 0, "latin1") + 24);
    expect(await refusalOf(read(bytes))).toContain("bytes once unzipped");
  });

  test("one that fails its checksum, or is cut, is refused", async () => {
    const bytes = await book({ Prices: prices });
    expect(await refusalOf(read(bytes.subarray(0, -30)))).toContain("damaged workbook");
    bytes.writeUInt32LE(1, bytes.indexOf("PK\x01\x02", 0, "latin1") + 16);
    expect(await refusalOf(read(bytes))).toContain("a checksum is wrong");
  });

  /** Gives the directory, and the size of its first entry, in Zip64 records (PKWARE's APPNOTE, 4.3.14 and 4.5.3). */
  function asZip64(zip: Buffer, size?: number) {
    const wide = (...values: number[]) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
    const end = zip.length - 22;
    const [count, start] = [zip.readUInt16LE(end + 10), zip.readUInt32LE(end + 16)];
    const extra = start + 46 + zip.readUInt16LE(start + 28);
    const field = [Buffer.from([1, 0, 8, 0]), wide(size ?? zip.readUInt32LE(start + 24))];
    const body = Buffer.concat([zip.subarray(0, extra), ...field, zip.subarray(extra, end)]);
    body.writeUInt32LE(0xffffffff, start + 24);
    body.writeUInt16LE(body.readUInt16LE(start + 30) + 12, start + 30);
    const record = [
      Buffer.from("PK\x06\x06"),
      wide(44),
      Buffer.alloc(12),
      wide(count, count, body.length - start, start),
    ];
    const locator = [Buffer.from("PK\x06\x07\0\0\0\0"), wide(body.length), Buffer.from([1, 0, 0, 0])];
    return Buffer.concat([body, ...record, ...locator, Buffer.from(zip.subarray(end)).fill(0xff, 8, 20)]);
  }

  test("one in Zip64 is read, and held to the limit and its checksums", async () => {
    const bytes = await book({ Prices: prices });
    expect((await read(asZip64(bytes))).shown).toBe(READING);
    expect(await refusalOf(read(asZip64(bytes, 2 ** 33)))).toContain("bytes once unzipped");
    bytes.writeUInt32LE(1, bytes.indexOf("PK\x01\x02", 0, "latin1") + 16);
    expect(await refusalOf(read(asZip64(bytes)))).toContain("a checksum is wrong");
  });

  test("the old format is named", async () => {
    expect(await refusalOf(read(Buffer.from("d0cf11e0a1b11ae1", "hex")))).toContain("(.xls)");
  });
});

describe("Parquet", () => {
  const file = (times: string[], rest: object = {}) => {
    const columnData = [
      { name: "A", data: [1.234, 2.5], type: "DOUBLE" },
      { name: "B", data: [20n, null], type: "INT64" },
      { name: "__index_level_0__", data: times.map((time) => new Date(time)), type: "TIMESTAMP" },
    ];
    return new Uint8Array(parquetWriteBuffer({ columnData, ...rest } as never));
  };

  test("row groups, whole numbers, nulls and an index without a name", async () => {
    expect((await read(file(["2024-01-15", "2024-01-16"], { rowGroupSize: 1 }))).shown).toBe(READING);
  });

  test("an instant has the date of the zone that it was written in", async () => {
    const kvMetadata = [{ key: "pandas", value: '{"columns": [{"metadata": {"timezone": "Asia/Tokyo"}}]}' }];
    const bytes = file(["2024-01-15T00:00+09:00", "2024-01-16T00:00+09:00"], { kvMetadata });
    expect((await read(bytes)).shown).toBe(READING);
  });

  test("single precision gives the number that was meant", async () => {
    const columnData = [
      { name: "date", data: ["2024-01-15"] },
      { name: "A", data: [12.34], type: "FLOAT" as const },
    ];
    expect((await read(new Uint8Array(parquetWriteBuffer({ columnData })))).shown).toBe("A 2024-01-15,12.34");
  });

  test("zstd, which polars writes by default", async () => {
    // RFC 8878: the magic number, a one-byte size, and a last block that is stored raw.
    const frame = (page: Uint8Array) =>
      Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0x20, page.length, (page.length << 3) | 1, page.length >> 5, 0, ...page);
    const bytes = file(["2024-01-15", "2024-01-16"], { codec: "ZSTD", compressors: { ZSTD: frame } });
    expect((await read(bytes)).shown).toBe(READING);
  });

  test("a cut file is refused", async () => {
    expect(await refusalOf(read(file(["2024-01-15", "2024-01-16"]).slice(0, -20)))).toContain("damaged Parquet");
  });
});
