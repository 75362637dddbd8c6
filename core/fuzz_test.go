package core_test

import (
	"encoding/binary"
	"errors"
	"math"
	"testing"

	"libeof/core"
	"libeof/core/internal/fixture"
)

// fuzzInput builds a matrix or factor from bytes. Raw bits are almost never a
// state, so the other styles build states with zeros, ties and graded columns.
func fuzzInput(data []byte, style uint8, n, columns int) []complex128 {
	at := func(i int) byte { return data[i%len(data)] }
	v := make([]complex128, n*columns)
	if style%4 == 0 {
		raw := func(i int) float64 {
			var bits [8]byte
			for k := range bits {
				bits[k] = at(8*i + k)
			}
			return math.Float64frombits(binary.LittleEndian.Uint64(bits[:]))
		}
		for i := range v {
			v[i] = complex(raw(2*i), raw(2*i+1))
		}
		return v
	}
	norm := 0.0
	for i := range v {
		switch v[i] = complex(float64(int8(at(2*i))), float64(int8(at(2*i+1)))); style % 4 {
		case 2:
			v[i] = complex(float64(int8(at(i))%2), 0)
		case 3:
			v[i] *= complex(math.Pow(10, -float64(at(i%columns)%9)-float64(at(i/columns+1)%3)*float64(style/4)), 0)
		}
		norm += real(v[i])*real(v[i]) + imag(v[i])*imag(v[i])
	}
	return mapped(v, func(z complex128) complex128 { return z / complex(math.Sqrt(max(norm, 1e-300)), 0) })
}

func finite(t *testing.T, result any, values ...float64) {
	for _, x := range values {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			t.Fatalf("a result is not finite: %+v", result)
		}
	}
}

// FuzzCalls checks that any input gives an Error or a finite result with valid evidence.
func FuzzCalls(f *testing.F) {
	r := fixture.New(1)
	for k := range 200 {
		data := make([]byte, 1+r.IntN(90))
		for i := range data {
			data[i] = byte(r.Uint32())
		}
		f.Add(data, int8(1+k%4), int8(1+r.IntN(4)), uint8(r.Uint32()), uint8(r.Uint32()), uint16(r.Uint32()), uint8(k), 0.0, 0.0, 0.5+float64(k%4))
	}
	f.Add([]byte{0xff}, int8(-1), int8(0), uint8(0), uint8(0), uint16(0), uint8(0), math.NaN(), math.Inf(1), -1.0)
	f.Fuzz(func(t *testing.T, data []byte, dimA, dimB int8, width, style uint8, flags uint16, call uint8, tol, uncertainty, alpha float64) {
		a, b := int(dimA%6), int(dimB%6)
		o := core.Options{
			Method: core.Method(flags & 1), Repair: core.Repair(flags >> 1 & 3 % 3), WarmStart: flags&8 != 0, Starts: 2,
			Cardinality: int(flags>>4&1) * int(flags>>11), Tol: tol, Uncertainty: uncertainty, MaxEvaluations: 1 << (flags >> 5 & 7) * 10,
		}
		n, columns := a*b, 1+int(width%12)
		if flags&256 != 0 {
			o.FactorColumns = columns
		} else if style%4 == 0 {
			columns = n
		}
		w, err := core.NewWorkspace(a, b, o)
		if err == nil && len(data) > 0 {
			input := fuzzInput(data, style, n, columns)
			if o.FactorColumns == 0 && style%4 != 0 {
				input = fixture.FromFactor(input, n)
			}
			if err = fuzzCall(t, w, input, a, b, o, call, alpha); err == nil && o.WarmStart {
				err = fuzzCall(t, w, mapped(input, func(z complex128) complex128 { return complex(real(z), -imag(z)) }), a, b, o, call, alpha)
			}
		}
		var known *core.Error
		if err != nil && !errors.As(err, &known) {
			t.Fatalf("an error of no known kind: %v", err)
		}
	})
}

func fuzzCall(t *testing.T, w *core.Workspace, input []complex128, a, b int, o core.Options, call uint8, alpha float64) error {
	rho := input
	if o.FactorColumns > 0 {
		rho = fixture.FromFactor(input, a*b)
	}
	switch which := core.Measure(call % 10); which {
	case 6:
		r, err := w.SepTest(input)
		finite(t, r, r.Margin, r.Delta, r.LowerBound, r.Transpose, r.Realignment, r.Ratio, r.Moved, min(r.Distance, 1))
		if err == nil && r.Moved < 1e-3 {
			checkVerdict(t, w, r, rho, a, b)
		}
		return err
	case 7:
		r, err := w.NoiseThreshold(input, 0.05)
		if finite(t, r, r.Low, min(r.High, 1), r.Margin, r.Distance); r.Low > r.High {
			t.Fatalf("the bracket is crossed: %+v", r)
		}
		return err
	case 8:
		minors := make([]float64, w.MinorCount())
		r, err := w.GeneralizedConcurrence(input, make([]complex128, len(minors)), minors)
		finite(t, r, append(minors, r.Ratio, r.Margin)...)
		return err
	case 9:
		c := []float64{0}
		err := core.Concurrence2x2(c, nil, input, o)
		if err == nil {
			finite(t, c, c[0])
		}
		return err
	default:
		if which != core.Renyi {
			alpha = 0
		}
		r, err := w.ConvexRoof(input, which, alpha)
		if err == nil {
			m := witness(w, a*b)
			finite(t, r, r.Value, r.Moved, fixture.Expectation(m, m))
			checkEnsemble(t, w, r, rho, a)
		}
		return err
	}
}
