# Written by envyvax.inputs.generate_countries.
code: "MEX"
name: "Mexico"
aliases: ["MX"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 9893000, "5-9": 10784000, "10-14": 10941000, "15-19": 10872000, "20-24": 10600000, "25-29": 10244000, "30-34": 9687000, "35-39": 9123000, "40-44": 8604000, "45-49": 7944000, "50-54": 7028000, "55-59": 5897000, "60-64": 4783000, "65-69": 3706000, "70-74": 2640000, "75-79": 1792000, "80-84": 1163000, "85-89": 642000, "90-94": 276000, "95-99": 77000, "100+": 9000}
