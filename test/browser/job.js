// A web tool in small. The tests bundle it for a browser, and also run it in Node.js to compare the results.
import { backUpProject, buildProject, buildSources, initProject, restoreProject } from "@pcd-sdk/build";
import { createMemoryFileSystem, decodeString, encodeString, I, O } from "@pcd-sdk/core";
import { createFupla, defineSymbol, fbox, readFupla, renderFuplaPage, writeFupla } from "@pcd-sdk/fupla";
import { createGraftec, writeGraftec } from "@pcd-sdk/graftec";
import { digestPassword, readProgram, readProgramInfo, writeProgram } from "@pcd-sdk/isa";
import { decodeRequest, encodeRequest } from "@pcd-sdk/sbus";
import { VirtualNetwork, VirtualPcd, verifyPrograms } from "@pcd-sdk/vm";

function built(result) {
  if (!result.ok) throw new Error(JSON.stringify(result.diagnostics));
  return result;
}

/** A light that stays on for 5 s, from the bytes of a page file in a code page. */
function runPage(codePage, comment, tier) {
  const drawn = createFupla("Light.fup")
    .block("Main", "COB")
    .page(comment, (page) => {
      const delay = page.add(fbox.offDelay, { in: defineSymbol("Button", I(0)), time: 50 });
      page.write(defineSymbol("Light", O(32), { comment }), delay.q);
    })
    .build();
  const bytes = writeFupla({ ...drawn, codePage });
  const image = writeProgram(built(buildSources({ "Light.fup": bytes })).program);
  const program = readProgram(image);
  const plc = new VirtualPcd(program, { tier });
  plc.write("Button", true);
  plc.scan(2);
  plc.write("Button", false);
  plc.advance(4000);
  const other = new VirtualPcd(program, { tier });
  other.restoreState(plc.saveState());
  const light = [other.read("Light")];
  other.advance(2000);
  light.push(other.read("Light"));
  const { document } = readFupla(bytes, "Light.fup");
  return {
    light,
    comment: program.symbols.find(({ name }) => name === "Light").comment,
    file: decodeString(bytes, "latin1"),
    image: [...image],
    id: readProgramInfo(program).ProgramID,
    picture: renderFuplaPage(document, document.blocks[0].pages[0]),
    alike: verifyPrograms(program, program, { cycles: 20 }).alike,
  };
}

function runChartAndTable() {
  const chart = createGraftec("gate.chart.json")
    .chart("Gate", (steps) =>
      steps
        .initialStep("Closed", "RES Motor")
        .transition("Request", "STH I 0")
        .step("Open", "SET Motor")
        .transition("Passed", "STH I 1")
        .goTo("Closed"),
    )
    .build();
  const { program } = built(
    buildSources({
      "tags.csv": encodeString('\uFEFFSymbol;Type;Address;Comment\nMotor;O;33;"Tür; 5 €"\n', "utf-16le"),
      "gate.chart.json": writeGraftec(chart),
      "main.src": "COB 0\n 0\n CSB Gate\nECOB\n",
    }),
  );
  const plc = new VirtualPcd(program);
  plc.write("I 0", true);
  plc.scan(3);
  return plc.read("Motor");
}

function runProject() {
  const fileSystem = createMemoryFileSystem();
  initProject("plant", { fileSystem });
  fileSystem.writeFile("plant/Controller/main.src", "COB 0\n 0\n INC R 0\nECOB\n");
  backUpProject("plant", "plant.zip", { fileSystem });
  restoreProject("plant.zip", "copy", { fileSystem });
  const network = new VirtualNetwork([built(buildProject("copy", { fileSystem })).devices[0].program]);
  network.advance(100);
  return network.device("Controller").read("R 0");
}

function refusal(action) {
  try {
    return action().diagnostics[0].code;
  } catch (error) {
    return error.code;
  }
}

export function runJob() {
  return {
    pages: [runPage(1252, "Tür 5 € – Œuvre", "interpreter"), runPage(1251, "Насос № 1", "compiled")],
    motor: runChartAndTable(),
    cycles: runProject(),
    request: decodeRequest(encodeRequest({ command: "writeMedia", type: "R", address: 100, values: [-2] })),
    password: digestPassword("Boiler", "geheim ä"),
  };
}

/** What differs from Node.js. */
export function runRefusals() {
  return [
    refusal(() => buildSources({ "tags.xlsx": encodeString("PK\x03\x04") })),
    refusal(() => buildProject("plant")),
  ];
}
