//! The expressions of a kernel.

use super::Generator;

impl Generator {
    /// The innermost counter, as a rule; outside all loops, a parameter.
    fn counter(&mut self) -> String {
        let chosen = match self.below(5) {
            0 => self.random.choice(&self.ints),
            _ => self.ints.last(),
        };
        chosen.map_or("from".to_owned(), String::clone)
    }

    pub(super) fn index(&mut self) -> String {
        let form = match self.below(5) {
            0 => self.one_of(&["# + 1", "# - 1", "2 * #", "# / 2", "to - #", "# + k", "k * #"]),
            1 => self.one_of(&["#", "#", "k", "0", "1", "from", "k - #", "# % 2"]),
            _ => "#",
        };
        form.replace('#', &self.counter())
    }

    pub(super) fn array(&mut self) -> String {
        self.fill_one_of(&["xs", "xs", "xs", "ys", "ys", "bag.items", "rows[1]", "rows[k]"], 0)
    }

    pub(super) fn subject_value(&mut self) -> String {
        self.fill_one_of(&["t", "t", "u", "ts[@i]", "ts[@i]", "last"], 0)
    }

    pub(super) fn int(&mut self, depth: usize) -> String {
        const SIMPLE: &[&str] = &[
            "(@i)",
            "@a[@i]",
            "@a[@i]",
            "@a.len()",
            "k",
            "other",
            "sum",
            "counter",
            "bag.at.x",
            "2",
            "int(s[@i])",
            "int(first(@s))",
        ];
        const COMPOUND: &[&str] = &[
            "(@n + @n)",
            "(@n - @n)",
            "(@n * @n)",
            "(@n / @n)",
            "(@n % 3)",
            "(@n / -1)",
            "(@n * 0)",
            "(0 - @n)",
            "(@n << k)",
            "(if @b { @n } else { @n })",
            "@h(@n, @n)",
            "@h(@i, 2)",
            "position(@a, @n).unwrap_or(-1)",
            "twice(|n| n + k, @n)",
            "twice(|n| @h(n, 1), @n)",
            "({ other += 1; other })",
        ];
        match depth > 0 && self.below(5) < 2 {
            true => self.fill_one_of(COMPOUND, depth - 1),
            false => self.fill_one_of(SIMPLE, 0),
        }
    }

    pub(super) fn condition(&mut self, depth: usize) -> String {
        const ON_SUBJECTS: &[&str] = &[
            "t == ts[@i]",
            "t != ts[@i]",
            "t < ts[@i]",
            "@t == @t",
            "@t != @t",
            "@t < @t",
            "@t >= @t",
        ];
        const SIMPLE: &[&str] = &[
            "@n < @n",
            "@n == @n",
            "2 >= @n",
            "@i > 0",
            "@s == @s",
            "@s < @s",
            "flag",
            "is_small(@n)",
            "position(@a, k).is_some()",
            "float(@n) / float(k) < 1.0",
        ];
        const COMPOUND: &[&str] = &["(@b && @b)", "(@b || @b)", "!(@b)"];
        match self.below(6) {
            0..=2 if self.subject.is_comparable => self.fill_one_of(ON_SUBJECTS, 0),
            3 if depth > 0 => self.fill_one_of(COMPOUND, depth - 1),
            _ => self.fill_one_of(SIMPLE, depth.saturating_sub(1)),
        }
    }
}
