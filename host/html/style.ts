/** The style sheet of a report. The drop-in page shares it. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fbfaf7; --card: #fff; --ink: #22262b; --soft: #5d6670; --rule: #e2dfd8; --link: #285f94;
  --accepted: #23704a; --rejected: #b0352b; --undecided: #8a6100; --wash: #fbebe8;
  --t0: #9aa3ad; --t1: #c9b58c; --t2: #a592bd; --t3: #d98a5f; --t4: #4f86b5; --t5: #6aa894; --t6: #c784a0;
  --t7: #8f9b55; --t8: #6f6fb3;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #15181c; --card: #1c2025; --ink: #e3e5e8; --soft: #9ba4ae; --rule: #31373f; --link: #8ab8e6;
    --accepted: #6fcf9c; --rejected: #f2938a; --undecided: #e0b95c; --wash: #3a2322;
  }
}
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 62rem; padding: 2rem 1.5rem 4rem; background: var(--paper); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
code, .listing, .handler { font: 0.87em/1.55 var(--mono); }
a { color: var(--link); text-underline-offset: 0.2em; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
p { margin: 0.5rem 0; }
h1 { margin: 0.2rem 0 0; font-size: 2rem; line-height: 1.2; letter-spacing: -0.01em; color: var(--verdict); }
h2 { margin: 0 0 0.5rem; font-size: 1.15rem; }
section { margin-top: 2.5rem; min-width: 0; }
nav { text-transform: capitalize; display: flex; flex-wrap: wrap; gap: 0.3rem 1.2rem; margin-top: 1rem; }
summary { cursor: pointer; }
summary::marker, .aside, figcaption, dt, thead th, .handler { color: var(--soft); }
.accepted { --verdict: var(--accepted); } .rejected { --verdict: var(--rejected); } .undecided { --verdict: var(--undecided); }
.badge { color: var(--verdict); font-weight: 600; margin-right: 0.3rem; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr)); gap: 0.8rem 1.5rem;
  margin: 1.2rem 0 0; padding: 0.9rem 0; border-block: 1px solid var(--rule); }
dt, figcaption, thead th, p.aside { font-size: 0.87rem; font-weight: 400; }
dd { margin: 0; }
.tiles dd { font-size: 1.25rem; font-variant-numeric: tabular-nums; }
.receipt dd { margin-bottom: 0.5rem; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)); column-gap: 3rem; }
.fault { margin-top: 0.7rem; background: var(--card); border: 1px solid var(--rule); border-radius: 6px; }
.fault > summary { padding: 0.6rem 1rem; }
.fault .body { padding: 0.3rem 1rem 0.6rem; border-top: 1px solid var(--rule); }
.message { font-size: 1.05rem; }
.more { margin: 0.5rem 0; } .more > summary { color: var(--link); font-size: 0.87rem; }
table { width: 100%; border-collapse: collapse; }
th, td { text-align: left; vertical-align: top; font-weight: 400; }
.scroll { overflow-x: auto; }
.scroll :is(th, td) { padding: 0.3rem 0 0.3rem 0.8rem; border-bottom: 1px solid var(--rule); }
.scroll tr > :first-child { padding-left: 0; overflow-wrap: normal; }
.figures tr > :not(:first-child) { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.words tr > :first-child { width: 30%; }
.words tr:last-child > :is(td, [scope=row]) { border: 0; }
.listing { margin: 0.7rem 0; table-layout: fixed; }
.listing thead th { font-family: system-ui, sans-serif; border-bottom: 1px solid var(--rule); }
.listing :is(th, td) { padding: 0.1rem 0.5rem; }
.listing tr > :first-child { width: 4.4em; text-align: right; color: var(--soft); }
.listing th:nth-child(2) { width: 52%; }
.listing .frame { color: var(--link); } .listing .gap { color: var(--soft); }
.listing .at { background: var(--wash); box-shadow: inset 3px 0 var(--verdict); font-weight: 700; }
.listing .at td:not(.frame) { font-weight: inherit; }
svg { display: block; width: 100%; }
.shares { height: 1.8rem; margin: 0.8rem 0 0.5rem; border-radius: 4px; } .shares rect { stroke: var(--paper); }
.key { display: inline-block; width: 0.7em; height: 0.7em; margin-right: 0.6em; border-radius: 2px; background: var(--tone); }
rect { fill: var(--tone); }
${[0, 1, 2, 3, 4, 5, 6, 7, 8].map((tone) => `.tone${tone} { --tone: var(--t${tone}); }`).join(" ")}
figure { margin: 1rem 0 0; } .profile { height: 2.2rem; border-bottom: 1px solid var(--rule); }
.gauges { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(17rem, 100%), 1fr)); gap: 1rem 2.5rem; margin: 1rem 0 1.5rem; }
.gauge { table-layout: fixed; } .gauge caption { text-align: left; font-weight: 600; }
.gauge th { width: 3.5rem; color: var(--soft); } .gauge td { vertical-align: middle; } .gauge svg { height: 0.6rem; }
.gauge td:last-child { width: 5.5rem; text-align: right; font-variant-numeric: tabular-nums; }
.group { border-bottom: 1px solid var(--rule); } .group > summary { padding: 0.4rem 0; }
.group > summary .aside { margin-left: 0.6rem; font-size: 0.87rem; }
.group .scroll { margin: 0 0 0.6rem 1rem; }
.group ul { margin: 0 0 0.7rem; padding-left: 1rem; list-style: none; columns: 19rem; }
@media (max-width: 40rem) {
  body { padding: 1.2rem 1rem 3rem; }
  .fault > summary, .fault .body { padding-inline: 0.7rem; }
  .listing thead, .listing td:empty { display: none; }
  .listing tr { display: grid; grid-template-columns: 3.8em 1fr; }
  .listing tr > :first-child { width: auto; padding-inline: 0; grid-area: 2 / 1; }
  .listing tr > :nth-child(2) { grid-area: 2 / 2; } .listing .frame { grid-area: 1 / 2; }
  .figures { font-size: 0.87rem; } .scroll :is(th, td) { padding-left: 0.5rem; }
}
`;
