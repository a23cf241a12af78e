# Five commercial buildings that only name the reference files in ../shared/data, which is no part of this repository.
name: commercial
currency: SGD
tariff: {buy: 0.30, sell: 0}
storage:
  capital: {per_kwh: 160, per_kw: 480}
days: 10
buildings:
  - name: Office
    demand: {file: ../../../shared/data/doe-loads-chicago.csv, column: medium_office}
    renewable: {file: ../../../shared/data/wind-per-kw.csv, column: wind_1, scale: 300}
  - name: Hotel
    demand: {file: ../../../shared/data/doe-loads-chicago.csv, column: small_hotel}
    renewable: {file: ../../../shared/data/solar-per-kw.csv, column: rooftop_2, scale: 350}
  - name: School
    demand: {file: ../../../shared/data/doe-loads-chicago.csv, column: primary_school}
    renewable:
      - {file: ../../../shared/data/solar-per-kw.csv, column: rooftop_1, scale: 400}
      - {file: ../../../shared/data/wind-per-kw.csv, column: wind_2, scale: 50}
  - name: Hospital
    demand: {file: ../../../shared/data/doe-loads-chicago.csv, column: hospital}
    renewable:
      - {file: ../../../shared/data/solar-per-kw.csv, column: utility_1, scale: 1500}
      - {file: ../../../shared/data/wind-per-kw.csv, column: wind_3, scale: 1200}
  - name: Restaurant
    demand: {file: ../../../shared/data/doe-loads-chicago.csv, column: full_service_restaurant}
    renewable: {file: ../../../shared/data/wind-per-kw.csv, column: wind_4, scale: 100}
