# Written by envyvax.inputs.generate_countries.
code: "GTM"
name: "Guatemala"
aliases: ["GT"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1927000, "5-9": 1970000, "10-14": 1902000, "15-19": 1886000, "20-24": 1791000, "25-29": 1606000, "30-34": 1386000, "35-39": 1155000, "40-44": 946000, "45-49": 737000, "50-54": 580000, "55-59": 471000, "60-64": 389000, "65-69": 314000, "70-74": 223000, "75-79": 147000, "80-84": 93000, "85-89": 54000, "90-94": 25000, "95-99": 7000, "100+": 1000}
