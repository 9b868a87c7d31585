/** The live page before its script has filled it. It holds no text of the user's. */
export const SHELL: string = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>PCD</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="live.css">
<script src="live.js" defer></script>
</head>
<body>
<header>
  <div><h1 id="name">PCD</h1><p id="station"></p></div>
  <span id="status" class="badge" role="status">Connecting</span>
  <span id="error-led" class="badge"></span>
  <span id="clock" class="live"></span>
  <div id="controls" role="group" aria-label="Controls"></div>
</header>
<p id="stale" class="banner" role="alert" hidden></p>
<p id="notice" class="banner" role="status" hidden></p>
<p id="message" class="banner" role="alert" hidden></p>
<aside>
  <nav id="pictures-panel" aria-label="Pages and charts">
    <h2>Pages and charts</h2>
    <input id="picture-search" type="search" placeholder="Find a page" aria-label="Find a page">
    <div id="pictures"></div>
  </nav>
  <section id="inputs-panel"><h2>Inputs</h2><ul id="inputs" class="io"></ul></section>
  <section id="outputs-panel"><h2>Outputs</h2><ul id="outputs" class="io"></ul></section>
  <section><h2>History</h2><ol id="history" class="live"></ol></section>
</aside>
<main>
  <section id="picture-panel" class="panel">
    <div class="bar">
      <h2 id="picture-title"></h2><span id="picture-remark" class="hint"></span>
      <label><input id="fit" type="checkbox" checked> Fit width</label>
    </div>
    <div id="picture" class="live" tabindex="0" role="group" aria-labelledby="picture-title"></div>
  </section>
  <section class="panel">
    <div class="bar">
      <h2>Watch</h2><span id="watch-count" class="hint"></span>
      <input id="search" type="search" maxlength="200" placeholder="Name or address ( / )" aria-label="Search values">
    </div>
    <div class="scroll">
      <table>
        <thead><tr><th>Symbol</th><th>Address</th><th class="value">Value</th><th>Trend</th></tr></thead>
        <tbody id="watch"></tbody>
      </table>
    </div>
  </section>
  <section class="panel">
    <div class="bar"><h2>Trend</h2><span id="trend-hint" class="hint"></span></div>
    <ul id="trend-legend"></ul>
    <div id="trend" class="live"></div>
  </section>
</main>
</body>
</html>
`;
