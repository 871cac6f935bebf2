# Written by envyvax.inputs.generate_countries.
code: "AZE"
name: "Azerbaijan"
aliases: ["AZ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 705000, "5-9": 914000, "10-14": 848000, "15-19": 685000, "20-24": 684000, "25-29": 860000, "30-34": 945000, "35-39": 859000, "40-44": 714000, "45-49": 615000, "50-54": 634000, "55-59": 626000, "60-64": 530000, "65-69": 318000, "70-74": 178000, "75-79": 78000, "80-84": 77000, "85-89": 33000, "90-94": 8000, "95-99": 1000, "100+": 0}
