import { fileURLToPath } from "node:url";
import { ROOT } from "../../tools/project.ts";
import { folderTest, modulePath, succeed, tsc } from "../support/programs.ts";

// Deno's types allow the newest JavaScript, and no test runs every line on Node.
folderTest(
  "the npm package's source uses nothing that Node 20 lacks",
  async (folder) => {
    Deno.writeTextFileSync(`${folder}/deno.d.ts`, "declare const Deno: any;\n");
    const project = {
      extends: `${ROOT}tools/tsconfig.npm.json`,
      include: ["deno.d.ts"],
      compilerOptions: {
        noCheck: false,
        noEmit: true,
        skipLibCheck: true,
        types: ["node"],
        typeRoots: [fileURLToPath(modulePath("@types"))],
      },
    };
    Deno.writeTextFileSync(`${folder}/tsconfig.json`, JSON.stringify(project));
    await succeed(tsc("typescript"), { cwd: folder });
  },
);
