format: 1
preset: gulf-shallow
name: Kept transect
years: 2
seeds: 2
plots_m: [50]
drilling: {first_day: 30}
