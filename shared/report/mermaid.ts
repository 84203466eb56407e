import { label, workspaceName, workspacesOf } from '../graph/graph';
import type { Explanation } from '../planner/advice/explain';
import { isUnmet } from '../planner/findings/requests';
import { distinct, ensure } from '../text/collections';
import { list, plain } from '../text/words';
import { via } from './layout';

/** Mermaid draws at most 500 edges by default, and a person reads far fewer. */
const MOST_WISHES = 30;

/** Labels are Markdown and HTML, so everything but plain characters goes as an entity. */
const quoted = (text: string) =>
  `"${plain(text, 200).replace(/[^A-Za-z0-9 .,@/^=✖›…-]/gu, (character) => `#${character.codePointAt(0)};`)}"`;

export function renderMermaid({ name, asked, asks }: Explanation, all: boolean): string {
  const wishes = distinct([...asked, ...asks]).sort(
    (a, b) => Number(isUnmet(b)) - Number(isUnmet(a)),
  );
  const shown = all ? wishes : wishes.slice(0, MOST_WISHES);
  const nodes = new Map<string, string>();
  const node = (text: string, [open, close] = ['[', ']']) =>
    ensure(nodes, open + quoted(text) + close, () => `n${nodes.size}`);

  const edges = shown.flatMap((wish) => {
    const { requester, peer, status, requests, finding } = wish;
    const users = node(list(workspacesOf(requests).map(workspaceName), 2), ['([', '])']);
    const through = via({ all: false }, requests[0].path);
    const asker = node(label(requester));
    const provider = peer.provider
      ? node(label({ name: peer.name, version: peer.provider.version }))
      : node(`${peer.name} is ${status === 'missing' ? 'missing' : 'absent'}`, ['{{', '}}']);
    const text = `${peer.range || '*'}${peer.optional ? ', optional' : ''}${finding?.level === 'off' ? ', accepted' : ''}`;
    return [
      `${users} -.->${through && `|${quoted(through)}|`} ${asker}`,
      isUnmet(wish)
        ? `${asker} ==>|${quoted(`✖ ${text}`)}| ${provider}`
        : `${asker} -->|${quoted(text)}| ${provider}`,
    ];
  });
  if (shown.length === 0) node(name);
  if (shown.length < wishes.length)
    node(`… and ${wishes.length - shown.length} more, shown with --all`);

  const drawn = distinct(edges);
  const broken = drawn.flatMap((edge, index) => (/^n\d+ ==>/.test(edge) ? index : []));
  const lines = [
    ...Array.from(nodes, ([shape, id]) => id + shape),
    ...drawn,
    ...(broken.length > 0 ? [`linkStyle ${broken.join(',')} stroke:#d1242f,color:#d1242f`] : []),
  ];
  return ['flowchart LR', ...lines.map((line) => `  ${line}`)].join('\n');
}
