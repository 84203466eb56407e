import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import Ajv from 'ajv';
import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { pnpmProject } from '../../managers/pnpm/project';
import { explain } from '../../shared/planner/advice/explain';
import { filesOf } from '../../shared/io/files';
import { annotate } from '../../shared/report/annotations';
import { explanationData, renderExplanation } from '../../shared/report/explanation';
import { toWorkflowCommands } from '../../shared/report/github';
import { toReport } from '../../shared/report/json';
import { styleFor } from '../../shared/report/layout';
import { renderMermaid } from '../../shared/report/mermaid';
import { toSarif } from '../../shared/report/sarif';
import { renderNotice, renderVerdict } from '../../shared/report/text';
import { judge } from '../../shared/policy/verdict';
import { shellWord, toJson } from '../../shared/text/words';
import { BROKEN, folderWith, graphOf, pnpmFiles, termsOf } from '../support/graphs.mjs';

const style = styleFor({}, false, {});
const wanting = (range, uses) => ({ wants: { react: range }, uses: { react: '19.1.0', ...uses } });
const app = {
  uses: { dnd: '13.1.1(react@19.1.0)', query: '5.0.0(react@19.1.0)', react: '19.1.0' },
};
const EXAMPLE = [
  { 'apps/admin': app, 'apps/web': app },
  {
    'react@19.1.0': {},
    'dnd@13.1.1(react@19.1.0)': wanting('^16.8.5 || ^17.0.0 || ^18.0.0', {
      '@use/memo': '1.1.3(react@19.1.0)',
    }),
    '@use/memo@1.1.3(react@19.1.0)': wanting('^16.8.0 || ^17.0.0 || ^18.0.0'),
    'query@5.0.0(react@19.1.0)': wanting('>=17'),
  },
];
const verdictOf = async (project, ...terms) => judge(await graphOf(...project), termsOf(...terms));

test('the failure message', async () => {
  expect(
    renderVerdict(await verdictOf(EXAMPLE), style)
      .split('\n\n')
      .slice(0, 2)
      .join('\n\n'),
  ).toBe(`peer-policy: 4 errors

✖ incompatible  react@19.1.0 is outside the range of 2 packages
  in      apps/admin, apps/web
          dnd@13.1.1       wants ^16.8.5 || ^17.0.0 || ^18.0.0
          @use/memo@1.1.3  wants ^16.8.0 || ^17.0.0 || ^18.0.0  via dnd
  fix     finish the upgrade: move what must follow react 19.1.0, or learn what blocks it
  run     peer-policy upgrade react@19.1.0 --write
  back    to go back instead, undo the change that brought 19.1.0: these packages take ^18.0.0
  accept  { "peer": "react", "package": ["@use/memo", "dnd"], "found": "^19", "reason": "…" }
  more    peer-policy explain react`);
});

test('the JSON report', async () => {
  const finding = {
    rule: 'incompatible',
    level: 'error',
    peer: 'host',
    range: '^1.0.0',
    optional: false,
    found: '2.0.0',
    package: 'plug',
    version: '1.0.0',
  };
  const fix =
    'finish the upgrade: move what must follow host 2.0.0, or learn what blocks it: peer-policy upgrade host@2.0.0 --write';
  expect(toReport(await verdictOf(BROKEN))).toEqual({
    schemaVersion: 1,
    manager: 'pnpm',
    ok: false,
    findings: [{ ...finding, workspace: '.', path: ['plug@1.0.0'], fix }],
    accepted: [],
  });
});

test.each([
  [{ isTTY: true }, {}, true],
  [{ isTTY: true }, { NO_COLOR: '1' }, false],
  [{ isTTY: true }, { TERM: 'dumb' }, false],
  [{}, {}, false],
  [{}, { FORCE_COLOR: '1' }, true],
])('colour on %j with %j: %s', async (stream, env, coloured) => {
  expect(
    renderVerdict(await verdictOf(BROKEN), styleFor(stream, false, env)).includes('\x1b['),
  ).toBe(coloured);
});

describe('at scale', () => {
  const many = Array.from({ length: 150 }, (_, index) => index);
  const project = [
    Object.fromEntries(
      many.map((index) => [
        `apps/w${index}`,
        { uses: { react: '19.1.0', [`p${index}`]: '1.0.0(react@19.1.0)' } },
      ]),
    ),
    {
      'react@19.1.0': {},
      ...Object.fromEntries(
        many.map((index) => [
          `p${index}@1.0.0(react@19.1.0)`,
          wanting(index % 3 ? `>=${index % 19}` : '^18'),
        ]),
      ),
    },
  ];

  test('lists are cut, with a count and the way to see the rest', async () => {
    const verdict = await verdictOf(project);
    expect(renderVerdict(verdict, style)).toMatch(/and 46 more[^]*… and 44 more[^]*check --all/);
    expect(renderVerdict(verdict, { ...style, all: true })).toContain('p147@1.0.0');
  });

  test('explain puts problems first and fits a screen', async () => {
    const explanation = explain(await verdictOf(project), 'react');
    const lines = renderExplanation(explanation, style).split('\n');
    expect([lines[2].slice(0, 14), lines.length < 50]).toEqual(['✖ incompatible', true]);
    expect(
      renderExplanation(explanation, { ...style, all: true }).match(/^ +in apps\/w\d+$/gm),
    ).toHaveLength(150);
  });
});

describe('explain', () => {
  test('as data', async () => {
    const data = explanationData(
      explain(
        await verdictOf(EXAMPLE, { exceptions: [{ package: 'dnd', reason: 'fine' }] }),
        'react',
      ),
    );
    expect(data).toMatchObject({
      providers: [{ version: '19.1.0', workspaces: ['apps/admin', 'apps/web'] }],
      suits: '^17.0.0 || ^18.0.0',
      conflict: [],
    });
    expect(data.asked.map((wish) => [wish.package, wish.status, wish.level, wish.reason])).toEqual([
      ['@use/memo', 'incompatible', 'error', null],
      ['dnd', 'incompatible', 'off', 'fine'],
      ['query', 'met', null, null],
    ]);
  });

  test('by the package that asks, with the reason for what is accepted', async () => {
    const text = renderExplanation(
      explain(await verdictOf(EXAMPLE, { exceptions: [{ reason: 'tested by hand' }] }), 'dnd'),
      style,
    );
    expect(text).toMatch(
      /because tested by hand[^]*What dnd asks for\n.*react +wants \^16.* gets 19\.1\.0: incompatible/,
    );
  });

  test('suggests a name', async () => {
    const verdict = await verdictOf(EXAMPLE);
    expect(() => explain(verdict, 'raect')).toThrow('Did you mean react?');
  });
});

const HOSTILE = '::error::a\x1b[2J\u009b\u202e\n::warning::b ##[error] "]--> <img> `$(x)` %0A {0}';
const hostile = [
  { '.': { uses: { host: '2.0.0', plug: '1.0.0' } } },
  {
    'host@2.0.0': {},
    'plug@1.0.0': { wants: { host: HOSTILE, [HOSTILE]: '*' }, uses: { host: '2.0.0' } },
  },
];

test('text from packages stays text', async () => {
  const root = folderWith(pnpmFiles(...hostile));
  const verdict = judge(await pnpmProject(root).readGraph(), termsOf());
  const json = toJson(toReport(verdict), 2);
  for (const text of [
    renderVerdict(verdict, style),
    renderNotice(verdict),
    renderExplanation(explain(verdict, 'plug'), style),
    json,
  ]) {
    expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]|##\[/u);
    expect(text).not.toMatch(/^\s*::/m);
  }
  expect(JSON.parse(json).findings[0].peer).toBe(HOSTILE);
  for (const command of toWorkflowCommands(annotate(filesOf(root), verdict)))
    expect(command).toMatch(/^::(error|warning) file=[^:]*::(?!.*%0A)[^\p{Cc}]*$/u);
  expect(shellWord("a'$(x)")).toBe("'a'\\''$(x)'");
});

test("Mermaid's own parser takes the picture, with the broken edges marked", async () => {
  globalThis.window = new JSDOM('').window;
  const { default: mermaid } = await import('mermaid');
  const picture = renderMermaid(explain(await verdictOf(EXAMPLE), 'react'), false);
  expect(picture.match(/==>\|"✖/g)).toHaveLength(2);
  await expect(mermaid.parse('flowchart LR\n  a[@use/memo "x]')).rejects.toThrow();
  for (const [text, nodes] of [
    [picture, 5],
    [renderMermaid(explain(await verdictOf(hostile), 'plug'), false), 4],
  ]) {
    await mermaid.parse(text);
    expect((await mermaid.mermaidAPI.getDiagramFromText(text)).db.getVertices().size).toBe(nodes);
  }
});

describe('annotations', () => {
  async function annotated() {
    const files = pnpmFiles(
      {
        'apps/my web': { uses: { host: '2.0.0', needy: '1.0.0', plug: '1.0.0(host@2.0.0)' } },
        'apps/cat': BROKEN[0]['.'],
      },
      { ...BROKEN[1], 'needy@1.0.0': { wants: { other: '*' } } },
    );
    files['apps/cat/package.json'].dependencies.host = 'catalog:';
    files['pnpm-lock.yaml'] = files['pnpm-lock.yaml'].replace(
      /(apps\/cat:[^]*?specifier: )2\.0\.0/,
      '$1"catalog:"',
    );
    files['pnpm-workspace.yaml'] += 'catalog:\n  host: 2.0.0\n';
    const policy = { exceptions: [{ peer: 'gone', reason: 'r' }] };
    const repository = folderWith({
      '.git/HEAD': '',
      ...Object.fromEntries(
        Object.entries({ ...files, 'peer-policy.json': policy }).map(([name, content]) => [
          `js/${name}`,
          content,
        ]),
      ),
    });
    const root = join(repository, 'js');
    return {
      repository,
      annotations: annotate(
        filesOf(root),
        judge(await pnpmProject(root).readGraph(), termsOf(policy)),
      ),
    };
  }

  test("point at the line to change, from the repository's root", async () => {
    const { repository, annotations } = await annotated();
    expect(
      annotations.map(({ file, line }) => [
        file,
        fs.readFileSync(join(repository, file), 'utf8').split('\n')[line - 1].trim(),
      ]),
    ).toEqual([
      ['js/apps/my web/package.json', '"needy": "1.0.0",'],
      ['js/pnpm-workspace.yaml', 'host: 2.0.0'],
      ['js/apps/my web/package.json', '"host": "2.0.0",'],
      ['js/peer-policy.json', '{'],
    ]);
    expect(toWorkflowCommands(annotations)[1]).toMatch(
      /^::error file=js\/pnpm-workspace\.yaml,line=5,title=peer-policy incompatible::host@2\.0\.0/,
    );
  });

  test('are valid SARIF 2.1.0', async () => {
    const { $schema, id, ...schema } = createRequire(import.meta.url)(
      '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json',
    );
    expect(`${$schema} ${id} ${schema.title}`).toContain('2.1.0');
    const isValid = new Ajv({
      strict: false,
      validateFormats: false,
      unicodeRegExp: false,
    }).compile(schema);
    const log = toSarif((await annotated()).annotations);
    expect([isValid(log), isValid.errors]).toEqual([true, null]);
    expect(isValid({ ...log, version: '2' })).toBe(false);
    expect(log.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri).toBe(
      'js/apps/my%20web/package.json',
    );
  });
});
