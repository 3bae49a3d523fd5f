package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/xuri/excelize/v2"
)

// writeForm writes a class's three tables, and returns the flags that read them. Projects with low numbers are popular.
func (w *workshop) writeForm(students, projects, supervisors int) []string {
	random := rand.New(rand.NewPCG(1, 1))
	var form, offers, staff strings.Builder
	form.WriteString("Student,Email,Grade,Choice 1,Choice 2,Choice 3,Choice 4,Choice 5\n")
	for s := range students {
		fmt.Fprintf(&form, "S%d,s%[1]d@example.org,%d", s, 50+random.IntN(30))
		for chosen := make(map[int]bool); len(chosen) < 5; {
			if p := min(random.IntN(projects), random.IntN(projects)); !chosen[p] {
				chosen[p] = true
				fmt.Fprintf(&form, ",P%d", p)
			}
		}
		form.WriteString("\n")
	}
	offers.WriteString("Project,Capacity,Supervisor\n")
	for p := range projects {
		fmt.Fprintf(&offers, "P%d,%d,V%d\n", p, 1+random.IntN(3*students/projects), p%supervisors)
	}
	staff.WriteString("Supervisor,Limit\n")
	for v := range supervisors {
		fmt.Fprintf(&staff, "V%d,%d\n", v, students/supervisors+random.IntN(3))
	}
	for name, table := range map[string]string{
		"students.csv": form.String(), "projects.csv": offers.String(), "supervisors.csv": staff.String(),
	} {
		check(os.WriteFile(w.path(name), []byte(table), 0o600))
	}
	return strings.Fields("--left students.csv --right projects.csv --supervisors supervisors.csv " +
		"--left-column merit=Grade --ties keep --against withdraw-left")
}

func wholeTerm(w *workshop) string {
	const students = 1000
	t := newTable("step", "seconds", "other pairs lost", "proved nearest")
	solving := w.succeed(append([]string{"robsat", "solve", "--place-rest", "--save-term", "term.xlsx"},
		w.writeForm(students, 400, 120)...)...)
	t.row("`solve`", seconds(solving.seconds), "", "")
	repair := func(step string, flags ...string) {
		o := w.succeed(append([]string{"robsat", "repair", "term.xlsx", "--save-term", "term.xlsx", "--json"}, flags...)...)
		var r struct {
			Cost   int
			Proved bool
		}
		check(json.Unmarshal(o.out, &r))
		t.row(step, seconds(o.seconds), r.Cost, r.Proved)
	}
	repair("a withdrawal", "--withdraw-left", "S1")
	repair("another", "--withdraw-left", "S2")
	book := must(excelize.OpenFile(w.path("term.xlsx")))
	check(book.SetSheetRow("students", fmt.Sprint("A", students+2), &[]any{"Late", "late@example.org", 90, "P0", "P1"}))
	check(book.Save())
	repair("a late applicant")
	repair("a pin", "--pin", "S3=P5")
	repair("a cancelled project", "--withdraw-right", "P3")
	repair("a supervisor's limit, halved", "--limit", "V7=4")
	repair("the notices", "--notices", "notices.xlsx")
	return t.String()
}
