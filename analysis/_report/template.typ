// The look of a report. Everything that it says comes from report.json, as strings that are never evaluated.
#let data = json("report.json")
#let ink = rgb("#12355b")
#let faint = luma(85)
#let tint = rgb("#edf1f6")
#let hairline = 0.4pt + luma(190)
#let near = if data.rtl { right } else { left }
#let far = if data.rtl { left } else { right }

#let blank(item) = item.spans.all(span => span == "")
#let lettered(item) = {
  for (index, span) in item.spans.enumerate() {
    if calc.odd(index) { sub(typographic: false, size: 0.72em, baseline: 0.22em, span) } else { span }
  }
}
// Each piece of text runs in its own direction, whatever the page's. A very long word may break anywhere.
#let words(item) = {
  show regex("[^\s\p{Arabic}]{26,}"): word => word.text.clusters().chunks(5).map(array.join).join(h(0.001pt))
  set text(dir: if item.rtl { rtl } else { ltr })
  block(lettered(item))
}
#let word(item) = box(words(item))

#let marks = if data.marks.len() > 0 {
  box(stroke: 0.9pt + rgb("#9b1c1c"), inset: (x: 5pt, y: 3.5pt), {
    set text(7.5pt, weight: "bold", fill: rgb("#9b1c1c"))
    data.marks.map(word).join([ · ])
  })
}

#set document(title: data.name)
#set text(font: "DejaVu Sans", size: 8pt, lang: data.language, dir: if data.rtl { rtl } else { ltr }, hyphenate: false)
#set text(ligatures: data.rtl)
#set par(leading: if data.rtl { 0.75em } else { 0.55em }, spacing: 0.9em)
#set align(near)
#set page(
  paper: data.paper,
  margin: (x: 15mm, top: 21mm, bottom: 18mm),
  header: context {
    set text(7pt, fill: faint)
    let first = here().page() == 1
    grid(
      columns: (1fr, auto),
      column-gutter: 8pt,
      align: (near + horizon, far + horizon),
      if not first { (data.short_laboratory, data.title).filter(item => not blank(item)).map(word).join([ · ]) },
      marks,
    )
  },
  footer: context {
    set text(7pt, fill: faint)
    let number = data.words.page.replace("{page}", str(here().page())).replace("{pages}", str(counter(page).final().at(0)))
    grid(columns: (1fr, auto), align: (near, far), stroke: (top: hairline), inset: (top: 5pt), words(data.reference), number)
  },
)
#show heading: it => block(
  width: 100%, above: 15pt, below: 7pt, sticky: true, stroke: (bottom: 0.7pt + ink), inset: (bottom: 4pt),
  text(9.5pt, weight: "bold", fill: ink, it.body),
)

// Two columns, read downwards.
#let facts(items, share: 1) = {
  let half = calc.ceil(items.len() / 2)
  let cells(item) = (
    text(fill: faint, { word(item.name); if not blank(item.symbol) { [ ]; word(item.symbol) } }),
    words(item.value),
  )
  grid(
    columns: (share * 1fr, 1fr, 12pt, share * 1fr, 1fr),
    inset: (x: 2pt, y: 3.2pt),
    align: near,
    stroke: (x, y) => if x != 2 and (x < 2 or y + half < items.len()) { (bottom: hairline) },
    ..range(half).map(row => (
      ..cells(items.at(row)), [], ..if row + half < items.len() { cells(items.at(row + half)) } else { ([], []) },
    )).flatten(),
  )
}

#let tabulated(item) = {
  let prose = item.prose
  let title((name, symbol, unit)) = {
    set block(spacing: 4pt)
    if not blank(name) { text(6.6pt, weight: if prose { "bold" } else { "regular" }, words(name)) }
    if not blank(symbol) { text(weight: "bold", words(symbol)) }
    if not blank(unit) { text(6.6pt, fill: faint, words(unit)) }
  }
  set text(7.4pt)
  let whole = table(
    columns: item.widths.map(width => width * 1fr),
    align: (x, y) => (if prose { near } else { center }) + (if y == 0 { bottom } else { top }),
    inset: (x: if prose { 3pt } else { 1.5pt }, y: 3.4pt),
    stroke: (x, y) => (bottom: if y == 0 { 0.6pt + ink } else { hairline }),
    fill: (x, y) => if y == 0 { tint },
    table.header(..item.headings.map(title)),
    ..item.rows.map(row => row.map(cell => {
      // Only a cell too long for any page is split between two.
      table.cell(breakable: cell.spans.map(str.len).sum() > 600, words(cell))
    })).flatten(),
  )
  let short = item.rows.len() <= 16 and item.rows.flatten().map(cell => cell.spans.map(str.len).sum()).sum() < 2000
  block(breakable: not short, whole)
}

#let caption(item) = align(center, text(7.6pt, weight: "bold", words(item.title)))
#let pictured(item) = block(breakable: false, width: 100%, {
  set block(spacing: 4pt)
  caption(item)
  align(center, image(item.file, width: 100%, ..if item.kind == "photograph" { (height: 70mm, fit: "contain") }))
})

#let shown(item) = {
  if item.kind == "facts" { block(breakable: false, facts(item.facts, share: item.share)) }
  else if item.kind == "table" { tabulated(item) }
  else if item.kind == "note" { text(7.4pt, words(item.text)) }
  else if item.kind == "pair" {
    let columns = if item.items.len() == 2 { (1fr, 1fr) } else { (49%,) }
    block(breakable: false, above: 11pt, width: 100%, align(center, grid(columns: columns, column-gutter: 2%, ..item.items.map(pictured))))
  }
  else { block(above: 11pt, pictured(item)) }
}
#let section(item) = {
  heading(words(item.title))
  item.blocks.map(shown).join()
}

// The first page
#let letterhead = data.logo != none or not blank(data.laboratory) or not blank(data.address)
#if letterhead {
  let logo = if data.logo != none {
    context {
      let size = measure(image(data.logo))
      image(data.logo, height: calc.min(15mm, 50mm * (size.height / size.width)))
    }
  }
  block(width: 100%, stroke: (bottom: 1.4pt + ink), inset: (bottom: 8pt), below: 13pt, grid(
    columns: (1fr, auto),
    column-gutter: 12pt,
    align: (near + horizon, far + horizon),
    {
      set block(spacing: 7pt)
      text(12.5pt, weight: "bold", fill: ink, words(data.laboratory))
      if not blank(data.address) { text(7.2pt, fill: faint, words(data.address)) }
    },
    logo,
  ))
}
#block(below: 9pt, text(16pt, weight: "bold", words(data.title)))
#text(8.5pt, fill: faint, words(data.method))

#heading(data.words.sample)
#block(below: 0pt, facts(data.sample, share: 0.58))
#block(above: 0pt, grid(
  columns: (0.58fr, 1fr, 12pt, 1.58fr),
  inset: (x: 2pt, y: 3.2pt),
  align: near,
  stroke: (bottom: hairline),
  ..data.long_sample.map(item => (text(fill: faint, word(item.name)), grid.cell(colspan: 3, words(item.value)))).flatten(),
))

#heading(data.words.results)
#let count = data.headlines.len()
#let across = if count <= 4 { calc.max(count, 1) } else if count in (5, 6, 9) { 3 } else { 4 }
#grid(
  columns: (1fr,) * across,
  gutter: 4pt,
  inset: 7pt,
  fill: (x, y) => if y * across + x < count { tint },
  align: near + bottom,
  ..data.headlines.map(item => {
    set block(spacing: 7pt)
    block(text(7pt, fill: faint, { word(item.name); if not blank(item.symbol) { [ ]; word(item.symbol) } }))
    let long = item.value.spans.join().clusters().len() > 16
    text(if long { 8.5pt } else { 11.5pt }, weight: "bold", fill: ink, words(item.value))
  }),
)
#if data.remark_count > 0 {
  context {
    let where = str(locate(<remarks>).page())
    text(7.4pt, weight: "bold", data.words.see_remarks.replace("{count}", str(data.remark_count)).replace("{page}", where))
  }
}
#if data.main_plot != none {
  // It takes what room the page has left, up to its own size.
  block(above: 14pt, below: 4pt, width: 100%, caption(data.main_plot))
  block(height: 1fr, width: 100%, layout(room => {
    let size = measure(image(data.main_plot.file))
    align(center, image(data.main_plot.file, width: calc.min(room.width, room.height * (size.width / size.height))))
  }))
  pagebreak()
}

#data.sections.map(section).join()
#heading(words(data.remarks.title)) <remarks>
// The signatures never stand on a page alone.
#block(sticky: true, data.remarks.blocks.map(shown).join())

#block(breakable: false, above: 18pt, table(
  columns: (auto, 1fr, 1fr, 1fr),
  rows: (auto, 10mm, 14mm, 8mm),
  align: near + horizon,
  inset: 5pt,
  stroke: 0.4pt + luma(140),
  fill: (x, y) => if y == 0 { tint },
  [], strong(data.words.tested), strong(data.words.checked), strong(data.words.approved),
  text(fill: faint, data.words.name), words(data.operator), [], [],
  text(fill: faint, data.words.signature), [], [], [],
  text(fill: faint, data.words.date), [], [], [],
))
