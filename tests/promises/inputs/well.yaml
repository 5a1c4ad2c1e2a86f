# Small, and with something in every part of a result. All values are made up.
format: 1
name: Kept well
start: 2024-06-01T00:00:00Z
site:
  latitude: 60
  longitude: 3
  bathymetry: {path: seabed.xyz}
ocean:
  currents: {kind: file, path: currents.csv, repeat: true}
  profile:
    - {depth_m: 0, temperature_c: 11, salinity_psu: 34.5}
    - {depth_m: 50, temperature_c: 8, salinity_psu: 35}
substances:
  - name: Biocide
    log_pow: 0.5
    biodegradation_28d_percent: 60
    pnec_water_mg_l: 0.01
    mean_noec_mg_l: 0.5
    daughter: {name: Residue, mass_fraction: 0.5}
  - {name: Residue, log_pow: 0, biodegradation_28d_percent: 10, pnec_water_mg_l: 0.01}
  - {name: Base oil, log_pow: 5, biodegradation_28d_percent: 70, pnec_water_mg_l: 0.1, pnec_sediment_mg_kg: 10}
discharges:
  - name: Top hole
    duration_h: 2
    outlet: {depth_m: 20, diameter_m: 0.3}
    total_t: 400
    contents_t: {Cuttings: 200, Barite: 20, Biocide: 0.2, Base oil: 4}
receptors:
  - {name: Reef, east_m: 50, north_m: 0, suspended_limit_mg_l: 10}
life_cycle: {lower_limit_ug_l: 0.1, chronic_from_days: 0.05}
options: {daughter_substances: true}
model: {extent_km: 0.5, water_days: 0.125, sediment_years: 0.02, enrichment: 1}
