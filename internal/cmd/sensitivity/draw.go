package main

import "fmt"

// A curve is the percentage of frames heard at each Eb/N0.
type curve struct {
	name   string
	dashed bool
	points [][2]float64
}

// draw returns an SVG chart. Curves come in pairs, soft and then hard.
func draw(curves []curve) []byte {
	x := func(decibels float64) float64 { return 60 + 90*decibels }
	y := func(percent float64) float64 { return 300 - 2.6*percent }
	b := []byte(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 350" font-family="sans-serif" font-size="13">
<rect width="720" height="350" fill="white"/>
<text x="60" y="22">Frames recovered: soft symbols (solid) and hard decisions (dashed)</text>
<text x="375" y="342" text-anchor="middle">Eb/N0, dB</text>
`)
	for decibels := 0.0; decibels <= 7; decibels++ {
		b = fmt.Appendf(b, `<path d="M%v 40V300" stroke="#ddd"/><text x="%[1]v" y="320" text-anchor="middle">%v</text>`+"\n", x(decibels), decibels)
	}
	for percent := 0.0; percent <= 100; percent += 25 {
		b = fmt.Appendf(b, `<path d="M60 %vH690" stroke="#ddd"/><text x="52" y="%v" text-anchor="end">%v%%</text>`+"\n", y(percent), y(percent)+4, percent)
	}
	for i, c := range curves {
		colour, dashes := [...]string{"#0b62a4", "#b5410e"}[i/2%2], "none"
		if c.dashed {
			dashes = "5 4"
		} else {
			b = fmt.Appendf(b, `<text x="%v" y="60" fill="%s">%s</text>`+"\n", x(c.points[0][0])+10, colour, c.name)
		}
		b = fmt.Appendf(b, `<polyline fill="none" stroke-width="2" stroke="%s" stroke-dasharray="%s" points="`, colour, dashes)
		for _, p := range c.points {
			b = fmt.Appendf(b, "%.1f,%.1f ", x(p[0]), y(p[1]))
		}
		b = append(b, "\"/>\n"...)
	}
	return append(b, "</svg>\n"...)
}
