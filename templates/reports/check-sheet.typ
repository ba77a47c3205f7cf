// The check sheet as PDF: the arrangement and a summary, then each calculation from a new page.
// A single bearing without a model has no summary.

#import "style.typ": *
#import "arrangement.typ": arrangement
#show: sheet

#let single = data.bearings.len() == 1 and data.arrangement.pictures.len() == 0
// Pictures of several shafts, or one above a long summary, leave no room to sign on the first page.
#let picture-rows = data.arrangement.rows.len()
#let signed-last = picture-rows > 1 or (picture-rows == 1 and data.bearings.len() > 3)
// The other findings then go to the end too, unless one of them needs attention.
#let closed-last = signed-last and not single and data.findings.all(it => it.state == "pass")
#let picture(it) = {
  block(below: 1mm, image(bytes(it.svg), format: "svg", width: 100%))
  align(center, note(it.caption))
}
#let group(title, span) = table.cell(colspan: span, fill: shade, strong(title))

#let findings(rows, subjects: false) = table(
  columns: (auto, 1fr) + (7em,) * 3 + (5em,),
  align: (left, left) + (right,) * 4,
  stroke: none,
  head(words.verdict, words.finding, words.value, words.limit, words.margin, words.share),
  ..for it in rows {
    let name = dotted(mono(it.code), if subjects { loose(it.subject) }, it.side, if subjects { loose(it.place) })
    let body = lines(
      [#loose(it.message) #note(origin(it))],
      labelled(words.remedy, it.remedy),
      if it.waiver != "" { strong(emph(loose(it.waiver))) },
    )
    let top = table.cell.with(inset: (x: 1mm, top: 0.5em, bottom: 0.2em))
    let figures = (it.value, it.limit, it.margin, it.share)
    if figures.all(figure => figure == "") {
      let row = table.cell.with(inset: (x: 1mm, top: 0.5em, bottom: 0.45em), breakable: is-long(it))
      (row(badge(it.state)), row(colspan: 5)[#strong(name) #h(0.6em) #body])
    } else {
      (top(rowspan: 2, breakable: is-long(it), badge(it.state)), ..(strong(name), ..figures).map(top))
      (table.cell(colspan: 5, inset: (x: 1mm, top: 0.22em, bottom: 0.45em), body),)
    }
    (table.hline(stroke: hairline),)
  },
)

#let still-open(codes) = if codes != "" { block(above: 1.5mm, below: 1.5mm)[#strong(words.still_open + ":") #mono(codes)] }

#let seats(bearing) = {
  grid(
    columns: (1fr, 56mm),
    column-gutter: 4mm,
    align: (top, horizon),
    table(
      columns: (auto, 1fr, 1fr),
      head("", words.seat_shaft, words.seat_housing),
      table.cell(align: horizon, words.row_callout),
      ..(bearing.callouts.shaft, bearing.callouts.housing).map(callout => table.cell(
        inset: (x: 1mm, y: 1.6mm),
        text(size: if data.inch { 9pt } else { 11pt }, weight: "bold", callout),
      )),
      ..bearing.specification.map(row => (row.label, row.shaft, row.housing).map(loose)).flatten(),
    ),
    picture(bearing.section),
  )
  for it in bearing.choices {
    let reason = if it.reason != "" { strong(loose(it.reason)) }
    block(above: 1.5mm)[#emph(it.side + ":") #reason #loose(it.row) #loose(it.remark)]
  }
  if bearing.clearance_note != "" { block(above: 1.5mm, strong(bearing.clearance_note)) }
}

#let charts(pictures) = if pictures.len() > 0 {
  block(above: 3mm, breakable: false, grid(columns: (1fr,) * 3, column-gutter: 3mm, ..pictures.map(picture)))
}

#let ranges(groups) = if groups.len() > 0 {
  let figure(it) = if it.past { strong(it.text + "*") } else { it.text + hide("*") }
  part(words.ranges, remark: words.past)
  block(breakable: false, table(
    columns: (auto, 1fr) + (18mm,) * 5 + (34mm,),
    align: (left, left) + (right,) * 6,
    head("", "", ..("least", "probable_least", "mean", "probable_most", "most").map(key => words.at(key) + hide("*")), words.limit),
    ..for it in groups {
      (table.cell(rowspan: it.rows.len(), fill: shade, strong(it.heading)),)
      for row in it.rows { (row.label + ", " + row.unit, ..row.cells.map(figure), row.limits) }
    },
  ))
}

#let inputs(rows) = if rows.len() > 0 {
  let cells(it) = (it.label, if it.assumed { emph(loose(it.value) + "\u{a0}†") } else { loose(it.value) })
  let column(rows) = table(columns: (auto, 1fr), ..rows.map(cells).flatten())
  part(words.inputs, remark: words.assumed)
  block(breakable: false, grid(
    columns: (1fr,) * 3,
    column-gutter: 3mm,
    ..rows.chunks(calc.ceil(rows.len() / 3)).map(column),
  ))
}

#let calculation(groups) = if groups.len() > 0 {
  part(words.calculation, remark: words.calculation_units)
  table(
    columns: (18.5em, 1fr, auto, 11em),
    align: (left, left, right, left),
    ..for it in groups {
      (table.header(level: 2, group(it.heading, 4)),)
      for row in it.rows {
        let remark = if row.remark != "" { note("(" + row.remark + ")") }
        (row.title, [#row.formula #box("= " + row.numbers) #remark], strong(row.result), note(loose(row.source)))
      }
    },
  )
}

#let closing() = {
  if data.findings.len() > 0 {
    part(words.other_findings)
    findings(data.findings, subjects: true)
  }
  if not single { assumptions(data.assumptions) }
}

#let legend() = block(above: 1.5mm, note[#words.legend #if data.inch { words.inch_note }])

// A long calculation is set smaller, to keep one bearing on two pages. The size follows from the amount of text,
// since measuring the pages would take as long again as typesetting them.
#let type-size(bearing, ends-sheet) = {
  let fills-two-pages = if ends-sheet { 7500 } else { 8300 } // bytes, at full size; the room taken goes with the square of the size
  let closes = single or (ends-sheet and closed-last)
  let run = (if closes { (data.findings, data.assumptions) }, if ends-sheet { data.files })
  let content = (bearing.findings, bearing.assumptions, bearing.choices, bearing.steps, run)
  8.5pt * calc.clamp(calc.sqrt(fills-two-pages / json.encode(content, pretty: false).len()), 0.76, 1)
}

#if not single {
  masthead(data.title, "")
  banner(data.verdict)
  arrangement()
  if data.bearings.len() > 0 {
    part(words.summary)
    table(
      columns: (auto, 1fr, 28mm, auto, auto, auto),
      inset: (x: 1mm, y: 0.6em),
      head(words.verdict, words.bearing, words.designation, words.seat_shaft, words.seat_housing, words.page),
      ..for it in data.bearings {
        let start = label("bearing-" + str(it.page))
        (
          badge(it.verdict.state),
          lines(strong(loose(it.name)), note(it.verdict.tally), if it.open_codes != "" { mono(it.open_codes) }),
          loose(it.designation),
          it.callouts.shaft,
          it.callouts.housing,
          align(right, context link(start, str(locate(start).page()))),
        )
      },
    )
  }
  if not closed-last { closing() }
  if not signed-last { sign-off() }
}

#for (index, shared) in data.pages.enumerate() {
  let bearing = data.bearings.at(shared.first) + shared
  pagebreak(weak: true)
  let about = (if single and data.title != bearing.name { data.title }, bearing.designation + ", " + bearing.description)
  [#metadata(index)#label("bearing-" + str(index))]
  let size = type-size(bearing, single or (signed-last and index == data.pages.len() - 1))
  let crowded = size < 7pt // then the charts come early, and leave no gap at the foot of the first page
  set text(size: size)
  masthead(bearing.name, dotted(..about))
  banner(if single { data.verdict } else { bearing.verdict })
  if shared.shared_by != "" { block(above: 1.5mm, below: 1.5mm, strong(loose(shared.shared_by))) }
  still-open(bearing.open_codes)
  seats(bearing)
  if crowded { charts(bearing.charts) }
  inputs(bearing.inputs)
  assumptions(bearing.assumptions + if single { data.assumptions } else { () })
  calculation(bearing.steps)
  if not crowded { charts(bearing.charts) }
  ranges(bearing.ranges)
  part(words.checks)
  findings(bearing.findings)
  legend()
  if single {
    closing()
    sign-off()
  }
}
#if signed-last and not single {
  // Should the signatures need a new page, the verdict and the last findings go with them.
  if closed-last { block(sticky: true, closing()) }
  block(above: 3mm, sticky: true, banner(data.verdict))
  sign-off()
}
