# Written by envyvax.inputs.generate_countries.
code: "DEU"
name: "Germany"
aliases: ["DE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3971000, "5-9": 3860000, "10-14": 3740000, "15-19": 3862000, "20-24": 4581000, "25-29": 4885000, "30-34": 5554000, "35-39": 5320000, "40-44": 5095000, "45-49": 4932000, "50-54": 6349000, "55-59": 6850000, "60-64": 5917000, "65-69": 4938000, "70-74": 4067000, "75-79": 3344000, "80-84": 3455000, "85-89": 1741000, "90-94": 742000, "95-99": 187000, "100+": 20000}
