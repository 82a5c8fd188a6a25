/** The report's style sheet, for screen and paper. */
export const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2329; background: #fff; max-width: 58rem; margin: 2.5rem auto; padding: 0 1.25rem; }
h1 { font-size: 1.8rem; margin: 0; }
h2 { font-size: 1.15rem; margin: 2.2rem 0 .6rem; padding-bottom: .2rem; border-bottom: 1px solid #d8dee4; }
p, li, td { overflow-wrap: anywhere; }
.summary, figcaption, dd, footer { color: #4d5963; }
.warnings { background: #fff7e3; border-left: 4px solid #d99a00; padding: .6rem 1rem .6rem 2rem; }
figure { margin: 0; text-align: center; }
.picture { overflow: auto; max-height: 90vh; }
.picture.fits { max-height: none; }
.picture.fits svg { max-width: 100%; height: auto; }
figcaption, dl, footer { font-size: .875rem; }
.order { display: flex; flex-wrap: wrap; gap: .35rem; list-style: none; padding: 0; counter-reset: place; }
.order li { background: #f3f6f9; border: 1px solid #d8dee4; border-radius: 6px; padding: 0 .5rem; counter-increment: place; }
.order li::before { content: counter(place) " "; color: #66727d; font-size: .75rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem 1.4rem .2rem 0; text-align: left; border-bottom: 1px solid #eaeef2; }
.number { text-align: right; white-space: nowrap; }
.bar { display: inline-block; width: 4rem; height: .55rem; margin-left: .5rem; background: linear-gradient(90deg, #0072b2 var(--share), #e1e7ec 0); print-color-adjust: exact; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .15rem 1rem; }
dt { font-weight: 600; }
dd { margin: 0; overflow-wrap: anywhere; }
pre { background: #f3f6f9; padding: .75rem 1rem; border-radius: 6px; white-space: pre-wrap; overflow-wrap: anywhere; }
footer { margin-top: 2.5rem; }
@media print { .picture { max-height: none; } .picture svg { max-width: 100%; height: auto; } tr { break-inside: avoid; } }
`;
