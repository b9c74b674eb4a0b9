// The tables other than prices. "¶" stands for a line end.
import { describe, expect, test } from "vitest";
import * as input from "../../src/input/index.js";
import { emptyMarket } from "../../src/market/market.js";
import { unpackPortfolio } from "../../src/market/portfolios.js";
import { refusalOf, shown, tempFile } from "./support.js";

const file = (text: string) => tempFile(text.replaceAll("¶", "\n"), "table.csv");
const codesOf = ({ warnings }: input.Source) => warnings.map(({ code }) => code);

describe("assets", () => {
  test("columns are text or numbers, and names stay as written", async () => {
    const table = await input.readAssets(
      file("Fund;Growth¶¶Region; Ticker;Beta;Cap¶NA;0700;1,25;5%¶n/a;TRUE;NA;(2,5%)"),
    );
    expect(table.assets).toEqual(["0700", "TRUE"]);
    expect(input.findColumn(table, "region")).toEqual({ name: "Region", text: ["NA", ""] });
    expect(input.findColumn(table, "beta")?.numbers).toEqual([1.25, Number.NaN]);
    expect(input.findColumn(table, "Cap")?.numbers).toEqual([0.05, -0.025]);
  });

  test("text in a number is refused when its column is asked for, and not before", async () => {
    const table = await input.readAssets(file("asset,sector,beta¶A,Oil,1.1¶B,Oil,0.9x¶C,Gas,1"));
    expect(input.findColumn(table, "sector")?.text).toEqual(["Oil", "Oil", "Gas"]);
    expect(() => input.findColumn(table, "beta")).toThrow(/table\.csv, line 3: the beta of B is "0\.9x"/);
  });

  test("levels that nearly match are pointed out, but not ratings", async () => {
    const rows = "A,Oil,AA+¶B,oil,AA-¶C,Oil,AA¶D,Oil,AA";
    const { warnings } = await input.readAssets(file(`asset,sector,rating¶${rows}`));
    expect(warnings).toEqual([{ code: "similar-names", message: expect.stringContaining('"Oil" and "oil"') }]);
  });

  test("a row given twice counts once, and two that differ are refused", async () => {
    expect((await input.readAssets(file("asset,sector¶A,Oil¶A,Oil"))).assets).toEqual(["A"]);
    expect(await refusalOf(input.readAssets(file("asset,sector¶A,Oil¶A,Gas")))).toContain(
      "line 3: A is listed here and on line 2",
    );
  });

  test("tickers that are also headers stay assets", async () => {
    const table = await input.readAssets(file(",sector¶CODE,Tech¶SYM,Tech¶TOTAL,Oil"));
    expect(table.assets).toEqual(["CODE", "SYM", "TOTAL"]);
  });

  test("a table without names is refused", async () => {
    expect(await refusalOf(input.readAssets(file("sector,beta¶Oil,1")))).toContain("asset,sector,beta");
  });
});

describe("holdings", () => {
  test("a broker's statement", async () => {
    const text =
      'Account,12345¶¶Name,Symbol,Quantity,Value¶Alpha,A,"1,200",$10.50¶Beta,B,(300),$2.25¶Total,,900,$12.75¶Not advice.';
    const holdings = await input.readHoldings(file(text));
    expect([Object.fromEntries(holdings.units), codesOf(holdings)]).toEqual([{ A: 1200, B: -300 }, ["ignored-rows"]]);
  });

  test.each([
    ["asset,units¶A,1¶A,1", "line 3: A is listed here and on line 2"],
    ["asset,units¶A,1¶B,", "line 3: the holding of B is missing"],
    ["asset,units¶A,1¶B US Equity,", "line 3: the holding of B US Equity is missing"],
    ["asset,units¶A,ten", 'line 2: the holding of A is "ten"'],
    ["asset,units¶A,1,200", 'line 2: "200" stands beyond'],
    ["asset,weight¶A,0.5", 'no column is headed "units"'],
    ["asset,side,units¶A,Short,5", "line 2: A is marked short"],
    ["asset;units¶A;1.200", "may be 1.2 or 1200"],
    ["asset,units", "no rows below"],
  ])("%s is refused", async (text, message) => {
    expect(await refusalOf(input.readHoldings(file(text)))).toContain(message);
  });
});

describe("matrices", () => {
  test("columns are joined to rows by name", async () => {
    const { rows, columns, values } = await input.readSquareMatrix(file(";b;ID¶ID;-0,01;4%¶B;0,09;-0,01"));
    expect([rows, columns, [...values]]).toEqual([
      ["ID", "B"],
      ["ID", "B"],
      [0.04, -0.01, -0.01, 0.09],
    ]);
  });

  test("numbers as names", async () => {
    const { rows, values } = await input.readSquareMatrix(file("asset,0700,7203¶0700,1,0¶7203,0,2"));
    expect([rows, [...values]]).toEqual([
      ["0700", "7203"],
      [1, 0, 0, 2],
    ]);
  });

  test("loadings may have a column of text", async () => {
    const matrix = await input.readMatrix(file("asset,name,market,size¶A,Alpha,1.1,0¶B,Beta,0.9,-1"));
    expect([matrix.columns, [...matrix.values], codesOf(matrix)]).toEqual([
      ["market", "size"],
      [1.1, 0, 0.9, -1],
      ["ignored-column"],
    ]);
  });

  test.each([
    ["asset,AAPL,B¶APPL,1,0¶B,0,1", 'line 2: APPL has a row but no column. Did you mean "AAPL"?'],
    ["asset,A,B¶A,1,0", "B has a column but no row"],
    ["asset,A,A¶A,1,0", "A heads two columns"],
    ["asset,A,B¶A,1,¶B,0,1", "line 2: the entry for A and B is missing"],
    ["0.04,0.01¶0.01,0.09", "asset,A,B,C"],
  ])("%s is refused", async (text, message) => {
    expect(await refusalOf(input.readSquareMatrix(file(text)))).toContain(message);
  });
});

describe("series", () => {
  test.each([
    "date,value¶2024-02-29,101¶2024-01-31,100¶2024-03-28,",
    "Date,NAV,Flow¶2024-01-31,100,-5¶2024-02-29,101,5",
    "Date,Close,Adj Close,Value¶01/31/2024,9,100,9¶02/29/2024,9,101,9",
    "date,Growth Fund¶2024-01-31,100¶2024-02-29,101",
  ])("a fund's values in %s", async (text) => {
    const { dates, values } = await input.readFundValues(file(text));
    expect([dates, [...values]]).toEqual([
      ["2024-01-31", "2024-02-29"],
      [100, 101],
    ]);
  });

  test("a fund's file with several series is refused", async () => {
    expect(await refusalOf(input.readFundValues(file("date,A,B¶2024-01-31,1,2")))).toContain("2 series (A, B)");
  });

  test.each([
    ["SPX", "date,RATE,SPX¶2024-01-15,-1,100"],
    ["SPX", "date,ticker,close¶2024-01-15,SPX,100¶2024-01-15,DAX,9"],
    ["SPX", "Price,Close,Close,Open,Open¶Ticker,DAX,SPX,DAX,SPX¶Date,,,,¶2024-01-15,9,100,9,9"],
    ["SPX", "Date,DAX,Date,SPX¶2024-01-12,9,2024-01-15,100"],
    ["Close", "Date,Close,Adj Close¶2024-01-15,100,9"],
  ])("a benchmark's column %s in %s", async (column, text) => {
    const { dates, values } = await input.readPriceColumn(file(text), column);
    expect([dates, [...values]]).toEqual([["2024-01-15"], [100]]);
  });

  test.each([
    ["SPX", "date,ticker,close,TRI¶2024-01-15,SPX,9,100¶2024-01-15,DAX,9,9"],
    ["SPX", "date,ticker,PI,TRI¶2024-01-15,SPX,9,100¶2024-01-15,DAX,9,9"],
    ["SPX", "Price,Close,Close,TRI,TRI¶Ticker,DAX,SPX,DAX,SPX¶Date,,,,¶2024-01-15,9,9,9,100"],
    ["SPX", "date,DAX,SPX¶2024-01-15,9,100"],
    ["Close", "Date,Close,TRI¶2024-01-15,100,9"],
  ])("beside the priceColumn TRI, a benchmark's column %s in %s", async (column, text) => {
    const { values } = await input.readPriceColumn(file(text), column, { priceColumn: "TRI" });
    expect([...values]).toEqual([100]);
  });

  test("the priceColumn stands in for neither a benchmark's column nor a signal", async () => {
    const options = { priceColumn: "TRI" };
    const misspelt = input.readPriceColumn(file("Date,Close,TRI¶2024-01-15,100,9"), "Clos", options);
    expect(await refusalOf(misspelt)).toContain('Did you mean "Close"?');
    const { market } = await input.readSignals(file("date,asset,TRI,signal¶2024-01-15,A,100,-0.5"), options);
    expect(shown(market)).toBe("A 2024-01-15,-0.5");
  });

  test("a benchmark's column that is not there", async () => {
    expect(await refusalOf(input.readPriceColumn(file("date,SPX¶2024-01-15,1"), "SPY"))).toContain(
      'Did you mean "SPX"?',
    );
  });

  test.each([
    "date,A,B¶2024-01-15,-2%,0¶2024-01-16,0,",
    "date,asset,close,signal¶2024-01-15,A,9,-0.02¶2024-01-15,B,9,0¶2024-01-16,A,9,0",
  ])("signals take any sign, and zero is a value: %s", async (text) => {
    const { market, warnings } = await input.readSignals(file(text));
    expect([shown(market), warnings]).toEqual(["A,B 2024-01-15,-0.02,0 2024-01-16,0,", []]);
  });
});

describe("portfolios", () => {
  const market = emptyMarket(["2024-01-15"], ["=A", "DATE", "UNIT"]);
  market.prices.set([0.1, 3, 7]);
  const read = (text: string) => input.readPortfolios(file(text.replaceAll("…", "base,static,2024-01-15")), market);

  test.each([
    "variant,method,date,portfolio,asset,units,value¶…,1,'=A,3,9¶…,2,DATE,-2,9¶…,1,UNIT,1,9",
    "variant,method,date,portfolio,measure,'=A,DATE,UNIT¶…,1,units,3,0,1¶…,2,units,0,-2,0",
    "variant,method,date,portfolio,measure,'=A,DATE,UNIT¶…,1,value,0.30000000000000004,0,7¶…,2,value,0,-6,0",
    "variant,method,date,asset,measure,1,2,3¶…,'=A,units,3,0,¶…,DATE,units,0,-2,¶…,UNIT,units,1,0,",
    "Variant;Method;Date;Portfolio;Ticker;Shares¶base;static;15.01.2024;1;=A;3,0¶base;static;15.01.2024;2;DATE;-2¶base;static;15.01.2024;1;UNIT;1",
  ])("%s", async (text) => {
    const [{ portfolios, ...labels }, ...others] = (await read(text)).groups;
    expect([labels, others]).toEqual([
      { variant: "base", method: "static", date: "2024-01-15", labels: ["1", "2"] },
      [],
    ]);
    expect([0, 1].map((k) => [...unpackPortfolio(portfolios, k, 3)])).toEqual([
      [3, 0, 1],
      [0, -2, 0],
    ]);
  });

  test.each([
    ["portfolio,measure,DATE,UNIT¶1,units,3,¶2,units,NA,¶3,units,0,0", '"2" (line 3).'],
    ["asset,measure,1,2,3¶DATE,units,3,NA,0¶UNIT,units,,,0", '"2".'],
  ])("a portfolio with nothing filled in is pointed out in %s", async (text, named) => {
    const { groups, warnings } = await read(text);
    expect(groups[0].labels).toEqual(["1", "3"]);
    expect(warnings).toEqual([{ code: "portfolios-blank", message: expect.stringContaining(`missing: ${named}`) }]);
  });

  test("variants of a transposed table may differ in their number of portfolios", async () => {
    const { groups, warnings } = await read("variant,asset,measure,1,2¶a,UNIT,units,1,2¶b,UNIT,units,3,");
    expect([groups.map(({ labels }) => labels), warnings]).toEqual([[["1", "2"], ["1"]], []]);
  });

  test("each variant is a group of its own", async () => {
    const { groups } = await read("variant,portfolio,asset,units¶a,1,UNIT,1¶b,1,UNIT,2");
    expect(groups.map(({ variant, portfolios }) => [variant, ...portfolios.units])).toEqual([
      ["a", 1],
      ["b", 2],
    ]);
  });

  test.each([
    ["portfolio,asset,units¶1,UNITE,1", 'line 2: portfolio 1 holds "UNITE", which has no prices. Did you mean "UNIT"?'],
    ["portfolio,asset,units¶1,UNIT,1¶2,UNIT,1¶1,UNIT,2", "line 4: portfolio 1 lists UNIT twice"],
    ["portfolio,measure,UNIT¶1,weight,1", "units or value"],
    ["portfolio,asset,weight¶1,UNIT,1", "units or value"],
    ["portfolio,asset,units¶", "no portfolio below"],
    ["date,A¶2024-01-15,1", "portfolio,asset,units"],
  ])("%s is refused", async (text, message) => {
    expect(await refusalOf(read(text))).toContain(message);
  });

  test("a variant's name in a guessed code page is pointed out", async () => {
    const bytes = Buffer.from("variant,portfolio,asset,units\nmodéré,1,UNIT,5\n", "latin1");
    expect(codesOf(await input.readPortfolios(tempFile(bytes), market))).toEqual(["guessed-encoding"]);
  });
});
