import { html } from './markup.js';

export const STYLE = html`<style>
:root { color-scheme: light dark; --page: #f6f7f9; --card: #fff; --ink: #1b2028; --faint: #5a6473; --rule: #dde1e7; --shade: #eef1f5;
  --equivalent: #14713a; --different: #bb2026; --unknown: #8a5a00; --error: #7436b5; --p: #1f5fbf; --n: #b4530a; --mark: #ffe9a8;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace }
@media (prefers-color-scheme: dark) {
  :root { --page: #101318; --card: #191d24; --ink: #e4e8ee; --faint: #9ba5b4; --rule: #303743; --shade: #232933;
    --equivalent: #58cf87; --different: #ff8585; --unknown: #eebb4d; --error: #c7a0f5; --p: #7fb2ff; --n: #ffab66; --mark: #574711 }
}
* { box-sizing: border-box }
body { margin: 0 auto; padding: 24px 20px 48px; max-width: 1180px; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, "Segoe UI", Roboto, Helvetica, Arial, sans-serif }
a { color: var(--p) }
p, ul { margin: 6px 0 }
h1 { margin: 0; font-size: 26px; line-height: 1.25; color: var(--tint) }
h2 { margin: 0 0 10px; font-size: 12px; letter-spacing: .07em; text-transform: uppercase; color: var(--faint) }
h3 { margin: 12px 0 4px; font-size: 15px; overflow-wrap: anywhere }
h2 + h3, div > h3:first-child { margin-top: 0 }
code, pre, .mono { font-family: var(--mono); font-size: 13px; overflow-wrap: anywhere }
header, section, details.entry { margin-bottom: 14px; padding: 16px 20px; min-width: 0; background: var(--card); border: 1px solid var(--rule); border-radius: 8px }
header { display: flex; gap: 16px; align-items: flex-start; border-left: 6px solid var(--tint) }
header > div { flex: 1; min-width: 0; overflow-wrap: anywhere }
header p { margin: 2px 0 }
footer, .faint { color: var(--faint) }
footer { font-size: 13px }
.equivalent { --tint: var(--equivalent) } .different { --tint: var(--different) } .unknown { --tint: var(--unknown) } .error { --tint: var(--error) }
.badge { font-weight: 600; white-space: nowrap; color: var(--tint) }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 440px), 1fr)); gap: 0 14px }
.pair > div { min-width: 0 }
table { width: 100%; border-collapse: collapse }
th, td { padding: 4px 14px 4px 0; text-align: left; vertical-align: baseline; border-top: 1px solid var(--rule) }
thead th { border: 0; font-size: 12px; font-weight: 500; color: var(--faint) }
tbody th { font-weight: 600 }
td.number, th.number { text-align: right; font-variant-numeric: tabular-nums }
.tight { width: 1%; white-space: nowrap }
mark { background: var(--mark); color: inherit; font-weight: 700; text-decoration: underline; text-underline-offset: 3px }
.track { width: 16% } .bar { display: block; height: 8px; min-width: 2px; border-radius: 2px; background: var(--tint, var(--faint)) }
.formula { margin: 8px 0; padding: 8px 12px; background: var(--shade); border-radius: 6px; font: 14px/1.6 var(--mono); overflow-wrap: anywhere }
pre { margin: 6px 0; padding: 8px 0; overflow-x: auto; overflow-wrap: normal; background: var(--shade); border-radius: 6px; font-size: 12px; line-height: 1.55 }
.line { display: block; width: max-content; min-width: 100%; padding-right: 12px; scroll-margin: 30vh }
.line i { display: inline-block; width: 7ch; padding-right: 1.5ch; text-align: right; font-style: normal; color: var(--faint); user-select: none }
.line.hinted { background: var(--mark) } .line.hinted i::before { content: "▸ " }
.line:target { outline: 2px solid var(--p); outline-offset: -2px }
.canvas { overflow-x: auto; text-align: center }
svg { font: 12px var(--mono) }
svg text { fill: var(--ink); text-anchor: middle; dominant-baseline: central }
svg text.small { font-size: 10.5px; fill: var(--faint) }
.box rect { fill: var(--card); stroke: var(--faint); stroke-width: 1.2 }
.box.input rect, .box.output rect { fill: var(--shade) }
.box.output rect, .box.register rect { stroke: var(--ink); stroke-width: 2 }
.box.hinted rect { fill: var(--mark); stroke: var(--different); stroke-width: 3 }
a:hover .box rect, a:focus .box rect { stroke: var(--p); stroke-width: 2.5 }
.wire { --line: var(--faint) } .wire.P { --line: var(--p) } .wire.N { --line: var(--n) }
.wire path { fill: none; stroke: var(--line); stroke-width: 1.5 } .wire.N path { stroke-dasharray: 5 4 }
.wire polygon { fill: var(--line) } .wire rect { fill: var(--card) } .wire text { fill: var(--line); font-size: 10.5px }
.pair:has(.run) { display: block } .run { margin-top: 12px; white-space: nowrap }
.waveform { display: flex } .waveform .names { flex: none } .waveform .names text { text-anchor: start } .waveform .canvas { text-align: left }
.waveform .cycle { fill: none; stroke: var(--rule) } .waveform .read { fill: var(--mark) }
.wave path { fill: none; stroke: var(--faint); stroke-width: 1.5 } .wave.output path { stroke: var(--p) } .wave.event path { stroke: var(--n) }
.wave path.bus { fill: var(--card) } .wave path.x { stroke: var(--different) }
.legend { font-size: 13px; color: var(--faint) } .legend svg { margin: 0 4px 0 0; vertical-align: middle } .legend span { margin-right: 18px }
summary { cursor: pointer; font-weight: 600; overflow-wrap: anywhere }
details.entry section { margin: 14px 0 0; padding: 14px 0 0; border-width: 1px 0 0; border-radius: 0 }
</style>`;
